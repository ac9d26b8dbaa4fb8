import { type Column, type Dependency, type Grant, type SchemaGraph, withoutModifiers } from '@sbtools/schema';

const show = (value: unknown) =>
  JSON.stringify(value, (_, each) =>
    each && typeof each === 'object' && !Array.isArray(each) ? Object.fromEntries(Object.entries(each).sort()) : each,
  );

const has = (text: string | undefined) => text !== undefined;

/**
 * A graph as facts by name. PostgreSQL prints expressions in its own words, so of those only the presence and the
 * dependencies count.
 */
function factsOf(graph: SchemaGraph) {
  const facts = new Map<string, string>();
  const add = (subject: string, object: object, fields: string, extra = {}) => {
    facts.set(subject, 'exists');
    const picked = fields.split(' ').map((field) => [field, Reflect.get(object, field)]);
    for (const [field, value] of [...picked, ...Object.entries(extra)]) facts.set(`${subject} ${field}`, show(value));
  };
  const uses = ({ dependsOn = [] }: { dependsOn?: Dependency[] }) =>
    dependsOn
      .filter(
        ({ kind, id, column }) =>
          (column || kind === 'function') &&
          !/^(auth|storage|realtime|vault|net|cron|pgmq|extensions|supabase_functions)\./.test(id),
      )
      .map(({ id, column = '' }) => `${id} ${column}`)
      .sort();
  const owned = 'owner grants ownerRevoked comment';
  const addColumns = (id: string, columns: Column[]) => {
    for (const column of columns) {
      const fields =
        'type nullable notNull virtual identity identitySequence collation grants inherited comment statistics';
      add(`column ${id}.${column.name}`, column, fields, {
        default: has(column.default),
        generated: has(column.generated),
      });
    }
    facts.set(`columns ${id}`, columns.map(({ name }) => name).join());
  };
  for (const relation of [...graph.tables, ...graph.views]) {
    addColumns(relation.id, relation.columns);
    for (const index of relation.indexes) {
      const columns = index.columns.map((key) => (key.startsWith('(') ? '()' : key));
      add(`index ${relation.id}.${index.name}`, index, 'method unique include parent comment', {
        columns,
        partial: has(index.predicate),
      });
    }
  }
  for (const table of graph.tables) {
    const fields = `${owned} kind rlsEnabled rlsForced inherits ofType unlogged options replicaIdentity clusteredOn`;
    add(`table ${table.id}`, table, fields, { parent: table.partitionOf?.table });
    for (const each of table.constraints) {
      const definition = each.type === 'check' || each.type === 'exclusion' ? undefined : each.definition;
      add(
        `constraint ${table.id}.${each.name}`,
        each,
        'type references notValid notEnforced temporal inherited comment',
        {
          columns: each.columns.toSorted(),
          definition,
        },
      );
    }
  }
  for (const view of graph.views)
    add(`view ${view.id}`, view, `${owned} materialized options unpopulated`, { uses: uses(view) });
  for (const routine of graph.functions) {
    const args = routine.args.map((each) => ({
      ...each,
      type: withoutModifiers(each.type),
      default: has(each.default),
    }));
    const body = routine.standardBody || routine.kind === 'aggregate' ? undefined : routine.body;
    add(
      `function ${routine.id}`,
      routine,
      `${owned} kind returns returnsSet language security volatility strict parallel settings`,
      { args, body },
    );
  }
  for (const policy of graph.policies) {
    add(`policy ${policy.id}`, policy, 'command permissive roles comment', {
      using: has(policy.using),
      check: has(policy.withCheck),
      uses: uses(policy),
    });
  }
  for (const trigger of graph.triggers)
    add(`trigger ${trigger.id}`, trigger, 'timing events columns level function isConstraint firing inherited comment');
  for (const sequence of graph.sequences)
    add(`sequence ${sequence.id}`, sequence, `${owned} type start increment min max cache cycle ownedBy`);
  for (const type of graph.types) {
    const constraints = type.kind === 'domain' ? type.constraints.map(({ name }) => name) : undefined;
    add(`type ${type.id}`, type, `${owned} kind labels baseType nullable subtype`, { constraints });
    if (type.kind === 'composite') addColumns(type.id, type.attributes);
  }
  for (const schema of graph.schemas) {
    const grants: Grant[] = schema.grants.filter(({ grantee }) => grantee !== 'postgres');
    add(`schema ${schema.id}`, schema, 'owner comment', { grants });
  }
  for (const each of graph.defaultPrivileges) add(each.id, each, 'grants ownerRevoked');
  for (const each of graph.publications)
    add(each.id, each, 'allTables schemas publish', {
      tables: each.tables.map(({ schema, name }) => `${schema}.${name}`),
    });
  for (const bucket of graph.buckets) add(`bucket ${bucket.id}`, bucket, 'public');
  return facts;
}

/** Where the fold and a server disagree. A type that the fold says it does not know is no disagreement. */
export function differences(folded: SchemaGraph, introspected: SchemaGraph) {
  const [ours, theirs] = [factsOf(folded), factsOf(introspected)];
  const lacking = (facts: typeof ours, other: typeof ours) =>
    [...facts].filter(([fact, value]) => value === 'exists' && !other.has(fact)).map(([fact]) => fact);
  return [
    ...lacking(ours, theirs).map((fact) => `${fact}: only in the fold`),
    ...lacking(theirs, ours).map((fact) => `${fact}: only in PostgreSQL`),
    ...[...ours]
      .filter(([fact, value]) => theirs.has(fact) && theirs.get(fact) !== value && value !== '"unknown"')
      .map(([fact, value]) => `${fact}: the fold has ${value}, PostgreSQL ${theirs.get(fact)}`),
  ];
}
