import { type Dependency, parseTypeName, qualifiedName, quoteLiteral } from '@sbtools/schema';
import type { Expression, Span } from '../../changes/model/index.js';
import { missingColumn, reportMissingFunction, requireRelation } from '../objects/require.js';
import type { FoldState } from '../state/fold-state.js';
import type { RelationEntry } from '../state/stored-catalog.js';
import { type BoundSql, implied, type Placed, rewriteSql, type Site } from './bound-sql.js';
import { ColumnResolver, type Row } from './column-resolver.js';

interface BoundExpression extends BoundSql {
  /** For a query: its columns. */
  outputs(): Row;
}

/**
 * Looks up the names in an expression, as PostgreSQL does when it stores one. A name that was found outside `public`
 * gets its schema, so that the text means the same without the search path that it was written under. `aliases` are
 * the names that stand for the relation `on`, or for a function's arguments.
 */
export function bind(
  state: FoldState,
  expression: Expression,
  on?: RelationEntry,
  aliases?: string[],
): BoundExpression {
  const { catalog } = state;
  const sites: Site[] = [];
  const isFunctionBody = aliases !== undefined && on === undefined;
  const qualified = new Map<Site, string>();
  const add = ({ at, end }: Span, target: Dependency, form: Site['form']): Site => {
    const site = { at, end, target, form: end > at ? form : 'implied' };
    sites.push(site);
    return site;
  };
  const addNamed = (
    use: Span & { schema?: string },
    kind: Dependency['kind'],
    object: Placed,
    inString?: boolean,
  ): void => {
    const site = add(use, { kind, id: object.id }, inString ? 'string' : 'qualified');
    if (use.schema !== undefined || object.schema === 'public') return;
    qualified.set(site, inString ? quoteLiteral(qualifiedName(object)) : qualifiedName(object));
  };

  const relations = (expression.relations ?? []).map((use) => {
    const found = use.inString ? catalog.relation(use) : requireRelation(state, use);
    if (found) addNamed(use, found.kind, found.object, use.inString);
    return found;
  });
  const resolver = new ColumnResolver(
    catalog,
    expression,
    relations,
    on && { entry: on, aliases: aliases ?? [on.object.name] },
  );

  for (const use of expression.columns ?? []) {
    const { fields, qualifies, absentFrom, hasUnknownQualifier } = resolver.match(use);
    const isVariable = state.variables?.slot(use.qualifier?.name ?? use.name) !== undefined;
    if (isVariable && fields.length === 0) continue;
    if (hasUnknownQualifier && use.qualifier && !isFunctionBody)
      reportUnknownQualifier(state, use.qualifier.name, use.name, on);
    if (use.qualifier && qualifies) {
      add(
        use.qualifier,
        { kind: qualifies.kind, id: qualifies.object.id },
        use.qualifier.schema ? 'qualified' : 'bare',
      );
    }
    if (absentFrom && absentFrom.kind !== 'sequence' && !(isFunctionBody && aliases.includes(use.name)))
      missingColumn(state, absentFrom.object, use.name);
    const target = fields[0]?.target;
    // Anywhere but in a select list, `t.*` is the row as a whole.
    if (use.name === '*' && use.namesOutput) sites.push(...implied(fields.map((field) => field.target)).sites);
    else if (target && use.name !== '*') add(use, target, use.namesOutput ? 'output' : 'column');
  }
  for (const use of expression.fields ?? [])
    sites.push(...implied(resolver.fieldsOf(use).fields.map(({ target }) => target)).sites);
  if (expression.scopes) sites.push(...implied(resolver.joinColumns()).sites);
  for (const call of expression.calls ?? []) {
    const [routine, ...others] = resolver.overloads(call);
    if (routine && others.length === 0) addNamed(call, 'function', routine);
    if (!routine) reportMissingFunction(state, call);
  }
  for (const use of expression.types ?? []) {
    const { type, dependency } = catalog.bindType(use.type);
    if (!dependency) continue;
    const { schema = '', name } = parseTypeName(type);
    if (dependency.kind === 'extension') sites.push(...implied([dependency]).sites);
    else
      addNamed({ ...use, schema: parseTypeName(use.type).schema }, dependency.kind, {
        id: dependency.id,
        schema,
        name,
      });
  }

  const written = { text: expression.text, sites };
  const sql = qualified.size > 0 ? rewriteSql(written, (site) => ({ site, text: qualified.get(site) })) : written;
  return { text: sql.text, sites: sql.sites, outputs: () => resolver.outputsOf(0) };
}

function reportUnknownQualifier(
  { problems }: FoldState,
  qualifier: string,
  column: string,
  on: RelationEntry | undefined,
): void {
  const message = `${qualifier}.${column} names no table that the expression can see, so this statement fails.`;
  const fix = /^(old|new)$/.test(qualifier)
    ? 'Only triggers have OLD and NEW. In a policy, USING sees the old row and WITH CHECK the new one.'
    : `Add ${qualifier} to a FROM clause, or use the alias that it has there.`;
  problems.invalid('undefined_table', on?.object.id ?? qualifier, message, fix);
}

/** The columns of a relation that bound SQL uses, each once. */
export const columnsUsed = (sql: BoundSql, relationId: string): string[] => [
  ...new Set(sql.sites.flatMap(({ target }) => (target.id === relationId && target.column) || [])),
];
