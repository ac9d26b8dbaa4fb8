import { MAX_NAME_BYTES, objectId, parseTypeName, type SchemaGraph, type Table, type View } from '@sbtools/schema';
import { supabasePlatform } from '@sbtools/schema/supabase-platform';
import { didYouMean, listed, SbtError, type Settings } from '@sbtools/sdk';
import { BUILT_IN_TYPES, EXTENSION_OF_TYPE, PLAIN_EXTENSIONS } from '@sbtools/sql/fold';
import { type Ast, namesOf, nodeAs, walk } from '@sbtools/sql/text';
import { invalid } from './fragments.js';

const SERIALS = /^(small|big)?serial[248]?$/;
/** First among the suggestions, since they win a tie. */
const USUAL_TYPES = ['text', 'uuid', 'integer', 'bigint', 'smallint', 'boolean', 'double precision', 'real', 'decimal'];

const unknown = (what: string, name: string, candidates: readonly string[], otherwise: string): SbtError =>
  new SbtError('UNKNOWN_NAME', `There is no ${what} "${name}"`, {
    hint: `${didYouMean(name, candidates)}${otherwise}`,
  });

/** A name for something new. PostgreSQL would cut a long one without an error. */
export function checkNewName(flag: string, name: string): string {
  if (name.trim() === '' || /[\0\r\n]/.test(name))
    throw invalid(`--${flag} is empty or has a line break`, 'Give a name on one line.');
  if (Buffer.byteLength(name) > MAX_NAME_BYTES)
    throw invalid(`--${flag} is longer than PostgreSQL's ${MAX_NAME_BYTES} bytes`, 'Choose a shorter name.');
  return name;
}

/** The schema after the last migration, with the platform's, against which the names in a command are checked. */
export class KnownSchema {
  readonly graph: SchemaGraph;
  readonly #platform: SchemaGraph | undefined;
  readonly #relations: ReadonlyMap<string, Table | View>;

  constructor(graph: SchemaGraph, settings: Settings) {
    this.graph = graph;
    this.#platform = settings.profile === 'supabase' ? supabasePlatform(settings) : undefined;
    const relations = [
      ...(this.#platform?.tables ?? []),
      ...(this.#platform?.views ?? []),
      ...graph.tables,
      ...graph.views,
    ];
    this.#relations = new Map(relations.map((relation) => [relation.id, relation]));
  }

  /** `public.` may be left out, and SQL's quotes may be left in. */
  relation(given: string): Table | View {
    const ids = [given, given.replaceAll('"', ''), given.toLowerCase()].flatMap((id) => [id, objectId('public', id)]);
    const found = ids.map((id) => this.#relations.get(id)).find(Boolean);
    if (found) return found;
    const id = given.includes('.') ? given : objectId('public', given);
    throw unknown('table', id, [...this.#relations.keys()], 'sbt create-table makes a new one.');
  }

  table(given: string): Table {
    const relation = this.relation(given);
    if ('constraints' in relation) return relation;
    throw invalid(`${relation.id} is a view`, 'Name a table.');
  }

  column(table: Table, name: string): string {
    const names = table.columns.map((column) => column.name);
    const found = [name, name.replace(/^"(.*)"$/, '$1')].find((each) => names.includes(each));
    if (found !== undefined || table.columnsUnknown) return found ?? name;
    throw unknown(`column in ${table.id} named`, name, names, `Its columns are ${listed(names)}.`);
  }

  /** Tables, views, indexes, sequences and types share one set of names in a schema. */
  isTaken(schema: string, name: string): boolean {
    const { tables, views, sequences, types } = this.graph;
    return [...tables, ...views, ...sequences, ...types].some((object) => {
      const keys =
        'constraints' in object
          ? object.constraints.filter(({ type }) => type !== 'check' && type !== 'foreign_key')
          : [];
      const indexes = 'indexes' in object ? object.indexes : [];
      return object.schema === schema && [object, ...keys, ...indexes].some((each) => each.name === name);
    });
  }

  checkFree(schema: string, name: string): void {
    if (this.isTaken(schema, name)) throw invalid(`${objectId(schema, name)} exists already`, 'Choose another --name.');
  }

  /** Whether a schema is yet to be created. One that is nearly an existing name is taken for a typing error. */
  isNewSchema(name: string): boolean {
    const names = ['public', ...this.graph.schemas.map((schema) => schema.name)];
    if (names.includes(name)) return false;
    if (
      didYouMean(
        name,
        names.filter((each) => each.length > 4),
      ) === ''
    )
      return true;
    throw unknown('schema', name, names, 'To have both, create the new one in a migration of your own.');
  }

  role(name: string): string {
    const names = ['public', ...[...this.graph.roles, ...(this.#platform?.roles ?? [])].map((role) => role.name)];
    // Roles are often made outside the migrations, so only a near miss is refused.
    if (names.includes(name) || didYouMean(name, names) === '') return checkNewName('roles', name);
    throw unknown('role', name, names, 'Check --roles.');
  }

  checkType({ names, pct_type: isColumnType }: Ast.TypeName): void {
    const [name = '', schema] = namesOf(names).reverse();
    const { types, tables, views, extensions } = this.graph;
    const own = [...types, ...tables, ...views, ...(this.#platform?.tables ?? []), ...(this.#platform?.types ?? [])];
    if (isColumnType || schema === 'pg_catalog' || own.some(({ id }) => id === objectId(schema ?? 'public', name)))
      return;
    if (schema === undefined && (BUILT_IN_TYPES.has(name) || SERIALS.test(name))) return;
    const extension = EXTENSION_OF_TYPE.get(name);
    // An extension that sbt does not know may bring any type.
    if (extensions.some((each) => each.name === extension || !PLAIN_EXTENSIONS.has(each.name))) return;
    const candidates = [
      ...USUAL_TYPES,
      ...BUILT_IN_TYPES,
      ...types.map((type) => (type.schema === 'public' ? type.name : type.id)),
    ];
    const advice = extension ? `It comes with "create extension ${extension}".` : 'Create it in an earlier migration.';
    throw unknown('type', namesOf(names).join('.'), extension ? [] : candidates, advice);
  }

  /** Checks the tables that some SQL reads and gives them. With `own`, also the columns outside subqueries. */
  checkNames(tree: unknown, own?: Table): (Table | View)[] {
    const ctes = new Set<string | undefined>();
    const read: Ast.RangeVar[] = [];
    walk(tree, (node) => {
      ctes.add(nodeAs(node, 'CommonTableExpr')?.ctename);
      read.push(...[nodeAs(node, 'RangeVar') ?? []].flat());
      return true;
    });
    walk(own && tree, (node) => {
      const [name, ...more] = namesOf(nodeAs(node, 'ColumnRef')?.fields);
      if (own && name !== undefined && more.length === 0 && name !== own.name) this.#checkColumnInSql(own, name);
      return !nodeAs(node, 'SelectStmt');
    });
    const isOurs = ({ schemaname, relname = '' }: Ast.RangeVar): boolean =>
      schemaname === undefined
        ? !ctes.has(relname) && !relname.startsWith('pg_')
        : schemaname === 'public' || this.graph.schemas.some(({ name }) => name === schemaname);
    return read
      .filter(isOurs)
      .map(({ schemaname = 'public', relname = '' }) => this.relation(objectId(schemaname, relname)));
  }

  #checkColumnInSql(table: Table, name: string): void {
    const mixedCase = table.columns.find((column) => column.name !== name && column.name.toLowerCase() === name);
    if (mixedCase && !table.columns.some((column) => column.name === name)) {
      throw invalid(
        `SQL reads ${mixedCase.name} as ${name}, which ${table.id} does not have`,
        `Put it in double quotes: "${mixedCase.name}".`,
      );
    }
    this.column(table, name);
  }
}

export const isSerial = (type: string): boolean => SERIALS.test(parseTypeName(type).name);

/** `a, b` or a repeated flag. */
export const itemsOf = (list: string | readonly string[] = []): string[] =>
  [list]
    .flat()
    .flatMap((text) => text.split(','))
    .map((item) => item.trim())
    .filter(Boolean);
