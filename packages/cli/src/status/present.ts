import { type Block, type Cell, listed, plural } from '@sbtools/sdk';
import { describeRoles } from '../init/present.js';
import type { ProjectStatus } from './read-status.js';

const MAX_STEPS = 4;

export function presentStatus(status: ProjectStatus): Block[] {
  const { migrations, declaredFiles, git, historiesElsewhere } = status;
  const content =
    migrations.count > 0 ? `${plural(migrations.count, 'migration')}, ${migrations.layout} layout` : 'empty';
  const fields: [string, Cell | undefined][] = [
    ['Migrations', `${migrations.dir} (${content})`],
    ['Latest', migrations.latest],
    ['Accepted as shipped', migrations.shipped > 0 ? migrations.shipped : undefined],
    ['Declared schema', declaredFiles > 0 ? plural(declaredFiles, 'file') : undefined],
    ['Check', migrations.count > 0 ? verdictOf(status.check) : undefined],
    ['API roles', describeRoles(status.apiRoles)],
    ['Database', databaseOf(status.database)],
    ['Pre-push hook', git && (git.hook ? 'installed' : { text: 'not installed', tone: 'muted' })],
    ['CI', git && (git.ci ?? { text: 'no job runs sbt check', tone: 'muted' })],
  ];
  const warning = `${migrations.dir} is empty, so nothing is checked, but ${listed(historiesElsewhere)} holds migrations.`;
  return [
    { kind: 'fields', fields: fields.flatMap(([label, value]) => (value === undefined ? [] : [[label, value]])) },
    ...(historiesElsewhere.length > 0 ? [{ kind: 'text', tone: 'bad', text: warning } as const] : []),
    { kind: 'next', steps: [...nextSteps(status).slice(0, MAX_STEPS), ['sbt --help', 'List the commands']] },
  ];
}

function verdictOf({ status, errors, warnings, exposures }: ProjectStatus['check']): Cell {
  const open = exposures > 0 ? ` (${plural(exposures, 'exposure')})` : '';
  if (status === 'fail')
    return { text: `fails: ${plural(errors, 'error')}${open}, ${plural(warnings, 'warning')}`, tone: 'bad' };
  return { text: warnings > 0 ? `passes, with ${plural(warnings, 'warning')}` : 'passes', tone: 'good' };
}

function databaseOf(database: ProjectStatus['database']): Cell {
  if ('problem' in database) return { text: database.problem, tone: 'warn' };
  return database.origin
    ? `${database.label}, from ${database.origin}`
    : `${database.label}; --db-url or DATABASE_URL names your own`;
}

function nextSteps({
  migrations,
  check,
  hasConfig,
  git,
  declaredFiles,
  historiesElsewhere,
  database,
}: ProjectStatus): [string, string][] {
  const hasServer = 'origin' in database;
  const steps: [isDue: boolean, command: string, purpose: string][] = [
    [historiesElsewhere.length > 0, 'sbt init', 'Point the config at the real history'],
    [check.errors + check.warnings > 0, 'sbt check', 'Read the findings'],
    [!hasConfig, 'sbt init', 'Accept the history; set up the hook and CI'],
    [check.fixable > 0, 'sbt fix', 'Apply the fixes that sbt knows'],
    [hasConfig && git?.hook === false, 'sbt hook install', 'Check new migrations before each push'],
    [migrations.count > 0 && hasServer, 'sbt migrate status', 'See which migrations the database has'],
    [
      declaredFiles > 0,
      'sbt migrate generate --name <name>',
      'Write the migration for a change to the declared schema',
    ],
    [declaredFiles === 0, 'sbt migrate new <name>', 'Start a migration'],
    [true, 'sbt studio', 'Open the dashboard'],
  ];
  return steps.filter(([isDue]) => isDue).map(([, command, purpose]) => [command, purpose]);
}
