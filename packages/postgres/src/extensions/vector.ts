import { inert } from './inert.js';
import { textLikeType } from './text-like-type.js';

const DISTANCES = [
  ['l2', '<->', 'l2_distance'],
  ['ip', '<#>', 'inner_product'],
  ['cosine', '<=>', 'cosine_distance'],
  ['l1', '<+>', 'l1_distance'],
];

const METHODS = ['hnsw', 'ivfflat'];

function vectorType(name: string): string {
  const type = `@extschema@.${name}`;
  const distances = DISTANCES.flatMap(([metric, operator, routine]) => [
    inert(`@extschema@.${routine}(${type}, ${type})`, 'float8', '0', 'immutable'),
    `create operator @extschema@.${operator} (leftarg = ${type}, rightarg = ${type}, function = @extschema@.${routine});`,
    ...METHODS.map(
      (
        method,
      ) => `create operator class ${type}_${metric}_ops ${metric === 'l2' && method === 'ivfflat' ? 'default' : ''}
        for type ${type} using ${method} as operator 1 @extschema@.=, function 1 ${type}_hash(${type});`,
    ),
  ]);
  return [textLikeType(name), ...distances].join('\n');
}

/** For a shadow server without pgvector. Its indexes are hash indexes under other names. */
export const VECTOR: string = [
  ...METHODS.map((method) => `create access method ${method} type index handler hashhandler;`),
  ...['vector', 'halfvec', 'sparsevec'].map(vectorType),
  'create cast (@extschema@.vector as @extschema@.halfvec) without function as implicit;',
].join('\n');

/** The stand-in's indexes know none of the real ones' options. */
export const withoutVectorIndexOptions = (statement: string): string =>
  statement.replace(/(\busing\s+"?(?:hnsw|ivfflat)\b.*?\))\s*with\s*\([^)]*\)/is, '$1');
