import { isSameType, type Policy, type Routine, type Trigger, type View, withoutModifiers } from '@sbtools/schema';
import { listed } from '@sbtools/sdk';
import { contrast, differing, differingParts, quoted } from './phrases.js';
import type { SqlComparer } from './same-sql.js';

type Pair<Item> = readonly [inFiles: Item, inDatabase: Item];

export function policyDrift(policies: Pair<Policy>, same: SqlComparer): string[] {
  const [inFiles, inDatabase] = policies;
  const condition = (name: string, key: 'using' | 'withCheck'): string[] =>
    same.expression(inFiles[key], inDatabase[key])
      ? []
      : [contrast(name, quoted(inDatabase[key]), quoted(inFiles[key]))];
  return [
    ...differing('it', policies, (policy) => `for ${policy.command}`),
    ...differing('it', policies, (policy) => (policy.permissive ? 'permissive' : 'restrictive')),
    ...differing('it', policies, (policy) => `for ${listed(policy.roles.toSorted())}`),
    ...condition('USING', 'using'),
    ...condition('WITH CHECK', 'withCheck'),
  ];
}

/** Editors, git and the dashboard all change white space on the way to the server. */
const withoutSpacing = (body: string): string => body.replace(/\s+/g, ' ').trim();

function isSameBody([inFiles, inDatabase]: Pair<Routine>, same: SqlComparer): boolean {
  if (['c', 'internal'].includes(inDatabase.language)) return true;
  if (inFiles.standardBody && inDatabase.standardBody) return same.body(inFiles.body, inDatabase.body);
  return withoutSpacing(inFiles.body) === withoutSpacing(inDatabase.body);
}

export function functionDrift(routines: Pair<Routine>, same: SqlComparer): string[] {
  const [inFiles, inDatabase] = routines;
  if (inFiles.kind === 'aggregate' && inDatabase.kind === 'aggregate') return [];
  const isSameResult = isSameType(withoutModifiers(inFiles.returns), withoutModifiers(inDatabase.returns));
  const result = ({ returns, returnsSet }: Routine): string => `${returnsSet ? 'setof ' : ''}${returns}`;
  return [
    ...differing('it', routines, (routine) => `SECURITY ${routine.security.toUpperCase()}`),
    ...differing('its search_path', routines, (routine) => routine.settings?.search_path ?? 'not set'),
    ...differing('it', routines, (routine) => routine.volatility),
    ...differing('its language', routines, (routine) => routine.language),
    ...(isSameResult && inFiles.returnsSet === inDatabase.returnsSet
      ? []
      : [contrast('its result', result(inDatabase), result(inFiles))]),
    ...(isSameBody(routines, same) ? [] : ['its body in the database is not the one in the migrations']),
  ];
}

export function viewDrift(views: Pair<View>, same: SqlComparer): string[] {
  const [inFiles, inDatabase] = views;
  const option = (name: string): string[] =>
    differing(name, views, (view) => (view.options?.[name] === 'true' ? 'on' : 'off'));
  const isSameQuery = same.query(inFiles.definition, inDatabase.definition);
  return [
    ...differing('it', views, (view) => (view.materialized ? 'a materialized view' : 'a plain view')),
    ...option('security_invoker'),
    ...option('security_barrier'),
    ...(isSameQuery ? [] : ['its query in the database is not the one in the migrations']),
    // The files cannot list the columns of every query, so they only explain a query that differs.
    ...(isSameQuery ? [] : differingParts('column', [inFiles.columns, inDatabase.columns], () => [])),
  ];
}

export function triggerDrift(triggers: Pair<Trigger>, same: SqlComparer): string[] {
  const [inFiles, inDatabase] = triggers;
  const moment = ({ timing, events, columns, level }: Trigger): string =>
    `${timing.replace('_', ' ')} ${listed(events, 'or')}${columns ? ` of ${listed(columns.toSorted())}` : ''} for each ${level}`;
  // The files cannot always tell which schema an extension's function is in.
  const bareName = (trigger: Trigger): string => trigger.function.replace(/^(public|extensions|pg_catalog)\./, '');
  const condition = ({ definition }: Trigger): string | undefined =>
    /\swhen\s*(\(.*\))\s*execute\s+(function|procedure)\s/is.exec(definition)?.[1];
  const [written, printed] = triggers.map(condition);
  return [
    ...differing('it', triggers, (trigger) => (trigger.firing === undefined ? 'enabled' : trigger.firing)),
    ...differing('it', triggers, moment),
    ...(bareName(inFiles) === bareName(inDatabase)
      ? []
      : [contrast('its function', inDatabase.function, inFiles.function)]),
    ...(same.expression(written, printed) ? [] : [contrast('WHEN', quoted(printed), quoted(written))]),
  ];
}
