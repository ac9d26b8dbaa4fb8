import { inert } from './inert.js';
import { textLikeType } from './text-like-type.js';

const SHAPES = 'Geometry Point LineString Polygon MultiPoint MultiLineString MultiPolygon GeometryCollection'
  .split(' ')
  .flatMap((shape) => ['', 'Z', 'M', 'ZM'].map((dimensions) => shape + dimensions));

const GEOMETRY = '@extschema@.geometry';
const GEOGRAPHY = '@extschema@.geography';

const constant = (signature: string, returns: string, value = 'null'): string =>
  inert(`@extschema@.${signature}`, returns, value, 'immutable');

function spatialType(name: string, defaultSrid: number): string {
  const type = `@extschema@.${name}`;
  const shape = `array_position('{${SHAPES.join().toLowerCase()}}', lower(($1::text[])[1])) - 1`;
  return `
${textLikeType(name, `coalesce(($1::text[])[2]::integer, ${defaultSrid}) * ${SHAPES.length} + ${shape}`)}
create cast (text as ${type}) without function as assignment;
${constant(`st_distance(${type}, ${type})`, 'float8', '0')}
${constant(`st_dwithin(${type}, ${type}, float8)`, 'boolean', 'false')}
${constant(`st_intersects(${type}, ${type})`, 'boolean', 'false')}
${constant(`st_area(${type})`, 'float8', '0')}
${constant(`st_astext(${type})`, 'text', '$1')}
${constant(`st_asgeojson(${type})`, 'text', "'{}'")}
create operator @extschema@.<-> (leftarg = ${type}, rightarg = ${type}, function = @extschema@.st_distance);
create operator @extschema@.&& (leftarg = ${type}, rightarg = ${type}, function = @extschema@.st_intersects);`;
}

const POINT = "'POINT(0 0)'";

/** The two types and the commonest functions. Spatial indexes are beyond it. */
export const POSTGIS = `
${spatialType('geometry', 0)}
${spatialType('geography', 4326)}
create cast (${GEOMETRY} as ${GEOGRAPHY}) without function as implicit;
create cast (${GEOGRAPHY} as ${GEOMETRY}) without function;
create table @extschema@.spatial_ref_sys (srid integer primary key, auth_name text, auth_srid integer, srtext text, proj4text text);
${['x', 'y'].map((axis) => constant(`st_${axis}(${GEOMETRY})`, 'float8', '0')).join('\n')}
${['point', 'makepoint'].map((name) => constant(`st_${name}(float8, float8)`, GEOMETRY, POINT)).join('\n')}
${['setsrid', 'transform'].map((name) => constant(`st_${name}(${GEOMETRY}, integer)`, GEOMETRY, '$1')).join('\n')}
${['contains', 'within'].map((name) => constant(`st_${name}(${GEOMETRY}, ${GEOMETRY})`, 'boolean', 'false')).join('\n')}
${constant(`st_makebox2d(${GEOMETRY}, ${GEOMETRY})`, GEOMETRY, '$1')}
${constant(`st_centroid(${GEOMETRY})`, GEOMETRY, '$1')}
${constant('st_makeenvelope(float8, float8, float8, float8, integer default 0)', GEOMETRY, POINT)}
${constant('st_geomfromtext(text, integer default 0)', GEOMETRY, '$1')}
${constant('st_geomfromgeojson(text)', GEOMETRY, POINT)}
${constant('st_geogfromtext(text)', GEOGRAPHY, '$1')}
`;

/** The stand-in can print its modifiers only as the number that they are stored as. PostGIS never prints one so. */
export function withSpatialModifiers(type: string): string {
  return type.replace(/(?<=\.(?:geometry|geography)\()\d+(?=\))/, (stored) => {
    const srid = Math.floor(Number(stored) / SHAPES.length);
    return `${SHAPES[Number(stored) % SHAPES.length]}${srid === 0 ? '' : `,${srid}`}`;
  });
}
