import { EMBEDDED_CRASHED, introspect, replayHistory, type Shadow, withShadow } from '@sbtools/postgres';
import { type AccessProofData, codeOf, type ProofCell, redactSecrets, SbtError, type ToolContext } from '@sbtools/sdk';
import { TRIGGERS_OFF } from './people.js';
import { commandsOf, proveSubject } from './prove-subject.js';
import { guardAgainstRecursion } from './recursion-guard.js';
import { RowMaker } from './row-maker.js';
import { SchemaIndex } from './schema-index.js';
import { type Subject, subjectsOf } from './subjects.js';

/** Each crash of the embedded Postgres costs a replay. */
const MOST_CRASHES = 3;

type Replayed = Pick<AccessProofData, 'standIns' | 'replayFailures'>;

async function prepare(shadow: Shadow, ctx: ToolContext): Promise<Replayed & { subjects: Subject[] }> {
  const { profile, apiSchemas, apiRoles } = ctx.settings();
  const onFile = (path: string): void => ctx.ui.progress(`Replaying ${path}`);
  const { failures } = await replayHistory(shadow, ctx, { keepGoing: true, onFile });
  const graph = await introspect(shadow, { profile });
  const missing = apiRoles.find((role) => !graph.roles.some(({ name }) => name === role));
  if (missing !== undefined) {
    throw new SbtError('UNKNOWN_ROLE', `The migrations neither create nor use the API role "${missing}"`, {
      hint: 'Check "api.roles" in .sbt/config.json.',
    });
  }
  ctx.ui.progress('Making rows for two users');
  await guardAgainstRecursion(shadow, graph);
  const schema = new SchemaIndex(graph);
  await shadow.exec(`begin; ${TRIGGERS_OFF}`);
  const subjects = await subjectsOf(graph, apiSchemas, schema, new RowMaker(shadow, schema));
  await shadow.exec('rollback');
  return { subjects, replayFailures: failures, standIns: await shadow.standIns() };
}

const notTried = (subject: Subject, roles: readonly string[], reason: string): ProofCell[] =>
  roles.flatMap((role) =>
    commandsOf(subject).map((command) => ({ objectId: subject.id, role, command, outcome: 'untested', reason })),
  );

/** Replays the history on the embedded Postgres, and tries to reach one user's rows as another and as a visitor. */
export async function proveAccess(ctx: ToolContext): Promise<AccessProofData> {
  const { profile, apiRoles } = ctx.settings();
  if (apiRoles.length === 0) {
    throw new SbtError('NO_API_ROLES', 'There is no role to try: this project names no API roles', {
      hint: 'List the roles that untrusted callers act as under "api.roles" in .sbt/config.json.',
    });
  }
  const results = new Map<string, ProofCell[]>();
  for (let crashes = 0; ; crashes++) {
    const proof = await withShadow(ctx, { profile }, async (shadow) => {
      const { subjects, ...replayed } = await prepare(shadow, ctx);
      for (const subject of subjects.filter(({ id }) => !results.has(id))) {
        ctx.ui.progress(`Trying ${subject.id}`);
        results.set(
          subject.id,
          notTried(subject, apiRoles, 'the embedded Postgres crashed, as on a trigger that fires itself without end'),
        );
        try {
          results.set(subject.id, await proveSubject(shadow, subject, apiRoles));
        } catch (error) {
          if (codeOf(error) !== EMBEDDED_CRASHED) throw error;
          if (crashes < MOST_CRASHES) return undefined;
        }
      }
      return summarize([...results.values()], replayed);
    });
    if (proof) return proof;
  }
}

function summarize(byObject: readonly ProofCell[][], replayed: Replayed): AccessProofData {
  const cells = byObject.flat().map((cell) => ({
    ...cell,
    ...(cell.reason && { reason: redactSecrets(cell.reason) }),
    ...(cell.sql && { sql: redactSecrets(cell.sql) }),
  }));
  const count = (outcome: ProofCell['outcome']): number => cells.filter((cell) => cell.outcome === outcome).length;
  const testedObjects = byObject.filter((own) => own.every(({ outcome }) => outcome !== 'untested')).length;
  const summary = {
    objects: byObject.length,
    testedObjects,
    open: count('open'),
    closed: count('closed'),
    untested: count('untested'),
  };
  return { cells, summary, ...replayed };
}
