import type { Adapter } from '@sbtools/postgres';
import { qualifiedName, quoteIdent, quoteLiteral } from '@sbtools/schema';
import type { ProofCell } from '@sbtools/sdk';
import { attempt } from './attempt.js';
import { BOB, claimsOf } from './people.js';
import { type Granted, PROBES } from './probes.js';
import type { Subject } from './subjects.js';
import { type Scene, tryProbes, type Verdict } from './trial.js';

type Command = ProofCell['command'];

export const commandsOf = ({ isView }: Subject): Command[] =>
  isView ? ['select'] : ['select', 'insert', 'update', 'delete'];

const columnsWhere = (condition: string): string =>
  `coalesce(array_agg(attname::text order by attnum) filter (where has_schema_privilege($1, $3::text, 'usage') and ${condition}), '{}')`;
const holding = (privilege: string): string => `has_column_privilege($1, attrelid, attnum, '${privilege}')`;

const GRANTED = `
  select ${columnsWhere(holding('select'))} as "select", ${columnsWhere(`${holding('insert')} and attgenerated = ''`)} as "insert",
    ${columnsWhere(holding('update'))} as "update", ${columnsWhere("has_table_privilege($1, attrelid, 'delete')")} as "delete",
    ${columnsWhere("attgenerated = '' and attidentity <> 'a'")} as writable
  from pg_attribute where attrelid = $2::regclass and attnum > 0 and not attisdropped`;

/** What only Bob's rows hold: his name, his id or his number. */
const BOBS_MARK = quoteLiteral(`\\m${BOB.name}|${BOB.id.slice(0, 8)}|\\m${BOB.number}\\M`);

/** A view has no row to aim at, so it is searched for anything of Bob's. */
async function tryView(
  scene: Scene,
  { relation }: Subject,
  role: string,
  columns: readonly string[],
): Promise<Verdict> {
  const list = columns.map(quoteIdent).join(', ');
  const statement = `select ${list} from ${qualifiedName(relation)} where row(${list})::text ~ ${BOBS_MARK}`;
  const verdict = await tryProbes(scene, [{ statement }], role);
  if (verdict.outcome !== 'closed') return verdict;
  const { result } = await attempt(scene.database, () =>
    scene.database.exec(`${claimsOf('authenticated', BOB)}; ${statement}`),
  );
  return result?.rowCount
    ? verdict
    : { outcome: 'untested', reason: 'the sample rows do not show in the view, even to their owner' };
}

/** Tries every command as every role, in a transaction that is rolled back. */
export async function proveSubject(
  database: Adapter,
  subject: Subject,
  roles: readonly string[],
): Promise<ProofCell[]> {
  const { relation, row, own, setUp } = subject;
  const scene = { database, setUp };
  await database.exec('begin');
  const { refusal } = await attempt(database, () => database.exec(setUp.join(';\n')), true);
  const problem = subject.problem ?? refusal?.message;

  const cells: ProofCell[] = [];
  for (const role of roles) {
    const [granted] = await database.query<Granted & { writable: string[] }>(GRANTED, [
      role,
      qualifiedName(relation),
      relation.schema,
    ]);
    const verdictOn = async (command: Command): Promise<Verdict> => {
      if (!granted?.[command].length) return { outcome: 'closed', reason: `${role} lacks the privilege` };
      if (problem !== undefined) return { outcome: 'untested', reason: `no row could be made: ${problem}` };
      if (!row) return tryView(scene, subject, role, granted.select);
      return tryProbes(scene, PROBES[command]({ row, own, granted, writable: granted.writable }), role);
    };
    for (const command of commandsOf(subject)) {
      const verdict = await verdictOn(command);
      const ownerless = verdict.outcome === 'open' && row?.ownerColumns.length === 0;
      cells.push({ objectId: subject.id, role, command, ...verdict, ...(ownerless && { ownerless }) });
    }
  }
  await database.exec('rollback');
  return cells;
}
