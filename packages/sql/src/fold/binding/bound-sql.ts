import { type Dependency, qualifiedName, quoteIdent, quoteLiteral } from '@sbtools/schema';
import type { Expression } from '../../changes/model/index.js';

/** A place in some SQL that names an object. */
export interface Site {
  at: number;
  end: number;
  target: Dependency;
  /**
   * How it is written: with its schema, bare, inside a string, as a column, as a column that names a query's output,
   * or not at all. `self` is the name of the object that the SQL defines.
   */
  form: 'qualified' | 'bare' | 'string' | 'column' | 'output' | 'implied' | 'self';
}

/** SQL whose names have been looked up. */
export interface BoundSql {
  text: string;
  sites: Site[];
}

export interface Binding {
  /** By the field that holds the text. */
  sites: Record<string, Site[]>;
  facts?: Expression;
  /** For an index: what its columns were first called, from which the names of its copies are made. */
  labels?: string[];
}

/** Under a symbol, a binding is carried along by a spread and is left out of JSON. */
export const BINDING: unique symbol = Symbol('binding');

/** A checkpoint gives each binding as JSON, since few are ever needed again. */
export interface Holder {
  [BINDING]?: Binding | string;
}

export function bindingOf(object: object): Binding | undefined {
  const holder: Holder = object;
  if (typeof holder[BINDING] === 'string') holder[BINDING] = JSON.parse(holder[BINDING]) as Binding;
  return holder[BINDING];
}

type Piece = BoundSql | string | undefined | false;

export function joinSql(pieces: readonly Piece[], separator = ''): BoundSql {
  let text = '';
  const sites: Site[] = [];
  for (const piece of pieces) {
    if (!piece) continue;
    if (text) text += separator;
    if (typeof piece !== 'string') {
      for (const { at, end, target, form } of piece.sites)
        sites.push({ at: at + text.length, end: end + text.length, target, form });
    }
    text += typeof piece === 'string' ? piece : piece.text;
  }
  return { text, sites };
}

const named = (text: string, target: Dependency, form: Site['form']): BoundSql => ({
  text,
  sites: [{ at: 0, end: text.length, target, form }],
});

export interface Placed {
  id: string;
  schema: string;
  name: string;
}

export const objectSql = (kind: Dependency['kind'], object: Placed): BoundSql =>
  named(qualifiedName(object), { kind, id: object.id }, 'qualified');

export const stringSql = (kind: Dependency['kind'], object: Placed): BoundSql =>
  named(quoteLiteral(qualifiedName(object)), { kind, id: object.id }, 'string');

export const selfSql = (name: string): BoundSql => named(quoteIdent(name), { kind: 'other', id: '' }, 'self');

export const columnSql = (relation: Dependency, column: string): BoundSql =>
  named(quoteIdent(column), { kind: relation.kind, id: relation.id, column }, 'column');

export const columnListSql = (relation: Dependency, columns: readonly string[]): BoundSql =>
  joinSql([
    '(',
    joinSql(
      columns.map((column) => columnSql(relation, column)),
      ', ',
    ),
    ')',
  ]);

/** A dependency that no text shows. */
export function implied(targets: readonly (Dependency | undefined)[]): BoundSql {
  const sites: Site[] = [];
  for (const target of targets) if (target) sites.push({ at: 0, end: 0, target, form: 'implied' });
  return { text: '', sites };
}

/** Replaces the text of some sites, and moves the others to suit. */
export function rewriteSql(
  { text, sites }: BoundSql,
  edit: (site: Site) => { site: Site; text?: string; after?: string } | undefined,
): BoundSql {
  let [rewritten, position] = ['', 0];
  const moved = sites
    .toSorted((left, right) => left.at - right.at)
    .map((old): Site => {
      const { site = old, text: replacement, after = '' } = edit(old) ?? {};
      if (old.form === 'implied' || old.at < position) return { ...site, at: 0, end: 0, form: 'implied' };
      rewritten += text.slice(position, old.at);
      const at = rewritten.length;
      rewritten += replacement ?? text.slice(old.at, old.end);
      const end = rewritten.length;
      rewritten += after;
      position = old.end;
      return { ...site, at, end };
    });
  return { text: rewritten + text.slice(position), sites: moved };
}

function dependenciesAt(sitesByField: Binding['sites']): Dependency[] | undefined {
  const found: Dependency[] = [];
  for (const field in sitesByField) {
    for (const { target, form } of sitesByField[field] ?? []) {
      const isNew = !found.some(({ id, column }) => column === target.column && id === target.id);
      if (isNew && form !== 'self') found.push(target);
    }
  }
  return found.length > 0 ? found : undefined;
}

const REPLACEABLE_FIELDS = ['default', 'generated', 'using', 'withCheck'];

/**
 * An introspected object has one list of dependencies for all its fields. Each goes to the fields whose text names it, or
 * else to all of them, so that replacing a default, a type or a condition releases what only that used.
 */
function introspectedSites(holder: { dependsOn?: Dependency[] }): Binding['sites'] {
  const textOf = (field: string): unknown => Reflect.get(holder, field);
  const texts = REPLACEABLE_FIELDS.map((field) => [field, textOf(field)]);
  // A column's type is its `implied` field, and only a qualified one is not built in.
  if ('nullable' in holder && String(textOf('type')).includes('.')) texts.push(['implied', textOf('type')]);
  if ('baseType' in holder) texts.push(['earlier', textOf('baseType')]);
  const present = texts.filter((entry): entry is [string, string] => typeof entry[1] === 'string');
  const sites: Binding['sites'] = {};
  for (const dependency of holder.dependsOn ?? []) {
    const name = dependency.column ?? dependency.id.replace(/\(.*$/s, '').split('.').at(-1) ?? '';
    const word = new RegExp(`(?<![\\w$])${name.replace(/\W/g, '.')}(?![\\w$])`);
    const naming = present.filter(([, text]) => word.test(text));
    const fields = (naming.length > 0 ? naming : present).map(([field]) => field);
    for (const field of fields.length > 0 ? fields : ['earlier'])
      sites[field] = [...(sites[field] ?? []), ...implied([dependency]).sites];
  }
  return sites;
}

/**
 * The fields of an object that hold SQL, with the dependencies that follow from all of them. Fields of `holder` that
 * are not given keep their sites. A field named `implied` has no text.
 */
export function boundFields<Fields extends Record<string, BoundSql | undefined>>(
  fields: Fields,
  options: { holder?: { dependsOn?: Dependency[] } } & Omit<Binding, 'sites'> = {},
): { [Field in Exclude<keyof Fields, 'implied'>]: Fields[Field] extends BoundSql ? string : string | undefined } & {
  dependsOn?: Dependency[];
} {
  const { holder } = options;
  const earlier: Binding | undefined = holder && (bindingOf(holder) ?? { sites: introspectedSites(holder) });
  const sites: Binding['sites'] = { ...earlier?.sites };
  const patch: Record<string | symbol, unknown> = {};
  for (const field in fields) {
    sites[field] = fields[field]?.sites ?? [];
    if (field !== 'implied') patch[field] = fields[field]?.text;
  }
  patch.dependsOn = dependenciesAt(sites);
  patch[BINDING] = {
    sites,
    facts: 'facts' in options ? options.facts : earlier?.facts,
    labels: options.labels ?? earlier?.labels,
  };
  return patch as ReturnType<typeof boundFields<Fields>>;
}
