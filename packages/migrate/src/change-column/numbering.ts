import { qualifiedName, quoteIdent, quoteLiteral, type SchemaGraph } from '@sbtools/schema';
import { IndexedGraph } from '../diff/indexed-graph.js';
import { aclOf, privilegeChanges, privilegeSql, startingPrivileges } from '../diff/objects/grants.js';
import { identitySql, sequenceOf } from '../diff/objects/identities.js';
import { limitOf } from '../diff/objects/sequence-options.js';
import { alterColumn, type ColumnChange, finalName } from './model.js';

/** What hands a column's sequence to its replacement, before and after the old column is dropped. */
export interface Handover {
  before: string[];
  after: string[];
}

/** An identity's sequence is dropped with its column, so a setting carries the position to the new one. */
function identityHandover(change: ColumnChange, graph: SchemaGraph): Handover {
  const { table, old } = change;
  if (!old.identitySequence) return { before: [], after: [] };
  const { grants, comment } = old.identitySequence;
  const [sequence, name] = [sequenceOf(table, old), finalName(change)];
  const setting = (field: string): string =>
    quoteLiteral(`sbt.${field}_${table.columns.indexOf(old)}_${graph.tables.findIndex(({ id }) => id === table.id)}`);
  const side = new IndexedGraph(graph);
  const initial = startingPrivileges({ on: 'sequences', schema: table.schema }, { from: side, to: side }).grants;
  const held = aclOf(initial.filter(({ grantee }) => grantee !== table.owner));
  return {
    before: [
      `select set_config(${setting('last_value')}, last_value::text, true), set_config(${setting('is_called')}, is_called::text, true)\nfrom ${sequence}`,
    ],
    after: [
      alterColumn(table, name, `add ${identitySql(table, { ...old, name })}`),
      `select setval(${quoteLiteral(sequence)}, current_setting(${setting('last_value')})::bigint, current_setting(${setting('is_called')})::boolean)`,
      ...privilegeChanges(held, aclOf(grants)).map((each) => privilegeSql(each, `SEQUENCE ${sequence}`)),
      ...(comment === undefined ? [] : [`comment on sequence ${sequence} is ${quoteLiteral(comment)}`]),
    ],
  };
}

export function sequenceHandover(change: ColumnChange, graph: SchemaGraph): Handover {
  const { table, old, name, type } = change;
  const owned = graph.sequences.filter(({ ownedBy }) => ownedBy?.table === table.id && ownedBy.column === old.name);
  const used = graph.sequences.filter(({ id }) =>
    old.dependsOn?.some((each) => each.kind === 'sequence' && each.id === id),
  );
  const widened = /^(integer|bigint)$/.test(type) ? used.filter((each) => limitOf(each.type) < limitOf(type)) : [];
  const identity = identityHandover(change, graph);
  return {
    before: [
      ...owned.map(
        (each) => `alter sequence ${qualifiedName(each)} owned by ${qualifiedName(table)}.${quoteIdent(name)}`,
      ),
      ...identity.before,
    ],
    after: [...widened.map((each) => `alter sequence ${qualifiedName(each)} as ${type}`), ...identity.after],
  };
}
