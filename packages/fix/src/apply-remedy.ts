import { posix } from 'node:path';
import type { History, Migration } from '@sbtools/runners';
import type { Finding, MigrationSources, Remedy } from '@sbtools/sdk';
import type { Layout, Part, Plan } from './plan.js';
import { type Edit, partsOf, type Split, splitsOf } from './split-file.js';

/** A plan that might fix a finding. */
export interface Candidate {
  plan: Plan;
  /** The migration after which a transaction now ends that did not before. */
  cutAfter?: string;
  leavesGap?: boolean;
}

/** The project with a plan carried out. */
export interface Current {
  plan: Plan;
  layout: Layout;
  history: History;
  sources: MigrationSources;
}

const ONLY_VALIDATES = /^(alter table [^;\n]+ validate constraint [^;\n]+;\n?)+$/;

/** Steps that share a transaction go in the last added migration, so that one run adds as few files as it can. */
export function withMigration(plan: Plan, { title, steps }: Extract<Remedy, { kind: 'migration' }>): Candidate {
  const [first, ...others] = partsOf(steps, 'fix findings');
  if (!first) return { plan };
  const sql = `-- ${title.replace(/\s+/g, ' ')}\n${first.sql}`;
  const last = plan.appended.at(-1);
  const isJoined =
    last?.name === first.name && last.transactional && last.text === undefined && steps[0]?.transaction === undefined;
  const start = isJoined
    ? [...plan.appended.slice(0, -1), { ...last, sql: `${last.sql}\n\n${sql}` }]
    : [...plan.appended, { ...first, sql }];
  return { plan: { ...plan, appended: [...start, ...others] } };
}

/** The plans that carry out an edit, best first, or why there is none. */
export function withEdit(current: Current, { file, objectId }: Finding, edit: Edit): Candidate[] | string {
  const migration = current.history.migrations.find(({ path }) => path === file);
  if (!migration) return 'It is not in a migration.';
  const bytes = Buffer.from(migration.bytes);
  const saved = bytes.toString();
  if (!Buffer.from(saved).equals(bytes)) return 'Its file is not UTF-8, and rewriting it could damage it.';
  const mark = saved.startsWith('\ufeff') ? '\ufeff' : '';
  const text = saved.slice(mark.length);
  const forward = migration.sql.trimEnd();
  if (!text.startsWith(forward)) return 'Its file has placeholders, or a down section before its end.';
  const forwardEnd = text.length - text.slice(forward.length).trimStart().length;
  const name = `${migration.name.replace(/_continued$/, '') || objectId || 'migration'} continued`;
  return splitsOf(text, forwardEnd, edit, name).flatMap((split) =>
    candidatesOf(current, migration, { ...split, text: mark + split.text }),
  );
}

function candidatesOf(current: Current, migration: Migration, split: Split): Candidate[] {
  const { plan, layout } = current;
  const { path } = migration;
  const added = layout.parts.get(path);
  const { text, sidecars } = split.standsAlone
    ? withoutTransaction(current, migration, split.text)
    : { text: split.text, sidecars: [] };
  const edited = added ? plan.edited : new Map([...plan.edited, [path, text], ...sidecars]);
  const origin = added ? added.after : path;
  const chain = origin === undefined ? plan.appended : (plan.followers.get(origin) ?? []);
  const own = chain.map((part) =>
    part === added?.part ? { ...part, text, transactional: part.transactional && !split.standsAlone } : part,
  );
  const planWith = (parts: readonly Part[], appended = plan.appended): Plan =>
    origin === undefined
      ? { ...plan, edited, appended: parts }
      : { edited, followers: new Map([...plan.followers, [origin, parts]]), appended };

  const { leavesGap } = split;
  if (!split.canWait) {
    const index = added ? chain.indexOf(added.part) + 1 : 0;
    return [{ plan: planWith(own.toSpliced(index, 0, ...split.parts)), cutAfter: path, leavesGap }];
  }
  // Where no version is free before the next file, what can wait goes to the end of the history.
  const atEnd =
    split.parts.length > 0 && origin !== undefined ? [planWith(own, joined(plan.appended, split.parts))] : [];
  return [planWith(joined(own, split.parts)), ...atEnd].map((each) => ({ plan: each, leavesGap }));
}

/** Validations take no lock that stops writes, so they can share a file. */
function joined(parts: readonly Part[], [first, ...others]: readonly Part[]): Part[] {
  const last = parts.at(-1);
  if (!first) return [...parts];
  if (!last || last.text !== undefined || !ONLY_VALIDATES.test(last.sql) || !ONLY_VALIDATES.test(first.sql))
    return [...parts, first, ...others];
  return [...parts.slice(0, -1), { ...last, sql: `${last.sql}\n${first.sql}` }, ...others];
}

/** Adds what the runner writes only for a file with no transaction: a marker at the top, or a file of options. */
function withoutTransaction(
  { history: { runner }, sources }: Current,
  { version, filename }: Migration,
  text: string,
): { text: string; sidecars: [string, string][] } {
  const SQL = 'select 1;';
  const [plain = [], marked = []] = [true, false].map((transactional) =>
    runner.write(version, { name: 'x', sql: SQL, transactional }, sources, new Date(0)),
  );
  const [plainHead = '', markedHead = ''] = [plain, marked].map(([file]) => file?.content.split(SQL)[0]?.trimEnd());
  const sidecar = runner.sidecarOf?.(filename);
  const options = marked.find((file) => !plain.some((other) => other.filename === file.filename));
  const isFree = sidecar !== undefined && !sources.files.some(({ name }) => name === sidecar);
  return {
    text:
      plainHead !== ''
        ? text.replace(plainHead, () => markedHead)
        : markedHead === ''
          ? text
          : `${markedHead}\n${text}`,
    sidecars: options && isFree ? [[posix.join(sources.dir, sidecar), options.content]] : [],
  };
}
