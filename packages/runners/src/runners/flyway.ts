// Read: flyway/flyway at c5e20fc7: ResourceNameParser, ResolvedMigrationComparator, BaselineMigrationResolver, Event,
// ParserSqlScript, SqlScriptMetadata, ChecksumCalculator, and PostgreSQL's Parser, Database and AdvisoryLockTemplate.
import { compareText, quoteLiteral } from '@sbtools/schema';
import { decodeSql, splitStatements } from '@sbtools/sql/text';
import { type HistoryRecord, type HistoryRow, type HistoryTable, literals, renamed } from '../history-table.js';
import type { Migration } from '../migration.js';
import type { Entry, Execution, FileRole, Folder, Runner } from '../runner.js';
import { crc32 } from '../shared/crc32.js';
import { findInManifests, looseSql, namedByManifest } from '../shared/evidence.js';
import { spansOf } from '../shared/lines.js';
import { baseName, compareNumbers, isSql } from '../shared/names.js';
import { endingInNewline } from '../shared/writing.js';

const CONFIG = /^(flyway\.(conf|toml)|pom\.xml|build\.gradle(\.kts)?|application\.properties)$/;

const NAME = /^(?:([VUB])(\d+(?:[._]\d+)*)|R)(?:__(.*))?\.[sS][qQ][lL]$/s;
const CALLBACK = /^((?:before|after)[A-Z][A-Za-z]*|createSchema)(?:__(.*))?\.sql$/s;

/** The events of a migrate that succeeds, by their place among versioned (0) and repeatable (3) migrations. */
const EVENTS = new Map([
  ...['afterConnect', 'createSchema', 'beforeCreateSchema', 'beforeValidate', 'afterValidate'].map(
    (event) => [event, -2] as const,
  ),
  ...['beforeMigrate', 'beforeEachMigrate', 'beforeEachMigrateStatement'].map((event) => [event, -1] as const),
  ['afterVersioned', 1],
  ['beforeRepeatables', 2],
  ['afterEachMigrateStatement', 4],
  ['afterEachMigrate', 4],
  ['afterMigrateApplied', 5],
  ['afterMigrate', 6],
]);

function roleOf(filename: string): FileRole {
  const [, event, label = ''] = CALLBACK.exec(baseName(filename)) ?? [];
  if (event) {
    if (!EVENTS.has(event)) return { skipped: 'a migrate that succeeds does not call it', isExpected: true };
    const runsOnceAtEnd = /^(afterVersioned|afterMigrate|afterMigrateApplied|beforeRepeatables)$/.test(event);
    const unsupported = runsOnceAtEnd
      ? undefined
      : `Flyway calls ${event} in the migrations' own session, and sbt cannot`;
    return { version: '', name: label, repeatable: true, kind: 'callback', unsupported };
  }
  const [isNamed, prefix, version = '', name = ''] = NAME.exec(baseName(filename)) ?? [];
  if (!isNamed) return { skipped: 'its name is not V<version>__<name>.sql' };
  if (prefix === 'U') return 'support';
  if (!prefix) return { version, name, repeatable: true };
  return { version: version.replaceAll('_', '.'), name, kind: prefix === 'B' ? 'baseline' : undefined };
}

const descriptionOf = ({ name }: { name: string }): string => name.replaceAll('_', ' ');

const placeOf = ({ kind, repeatable, file }: Entry): number =>
  kind === 'callback' ? (EVENTS.get(CALLBACK.exec(baseName(file.name))?.[1] ?? '') ?? 0) : repeatable ? 3 : 0;

const compare = (left: Entry, right: Entry): number =>
  placeOf(left) - placeOf(right) ||
  compareNumbers(left.version, right.version) ||
  compareText(descriptionOf(left), descriptionOf(right));

/**
 * A new database starts from the newest B file, and an older one goes on with V files. sbt follows the V files while they
 * reach back to the beginning, since it is those that a database in use runs.
 */
function roleAmongBaselines({ files }: Folder): Runner['roleOf'] {
  const named = files.map(({ name }) => roleOf(name)).filter((role) => typeof role === 'object' && 'version' in role);
  const versionsOf = (kind?: 'baseline'): string[] =>
    named.flatMap((role) => (role.kind === kind && role.version ? role.version : [])).sort(compareNumbers);
  const [newest, [first = newest ?? '']] = [versionsOf('baseline').at(-1), versionsOf()];
  if (newest === undefined) return roleOf;
  const isStart = compareNumbers(first, '2') < 0 || /^\d{8}/.test(first);
  const followsVersions = versionsOf().length > 0 && compareNumbers(first, newest) <= 0 && isStart;
  return (filename) => {
    const role = roleOf(filename);
    if (typeof role !== 'object' || 'skipped' in role || !role.version) return role;
    const order = compareNumbers(role.version, newest);
    const isUsed = role.kind === 'baseline' ? !followsVersions && order === 0 : followsVersions || order > 0;
    const skipped = followsVersions ? 'the V files that it replaces are read instead' : `B${newest} replaces it`;
    return isUsed ? role : { skipped, isExpected: true };
  };
}

/** The statements that Flyway itself knows to keep out of a transaction. */
const NO_TRANSACTION =
  /^((create|drop)\s+(unique\s+)?index\s+concurrently|(create|drop)\s+(database|tablespace|subscription)|alter\s+system|reindex\s+(verbose\s+)?(schema|database|system)|vacuum|discard\s+all)\b/i;

const option = (sidecar: string | undefined, key: string): string | undefined =>
  new RegExp(`^\\s*${key}\\s*=\\s*(\\w+)`, 'm').exec(sidecar ?? '')?.[1]?.toLowerCase();

/** Unless `mixed` is set, it refuses a file that holds both kinds of statement. */
const executionOf =
  (allowsMixed: boolean) =>
  (sql: string, sidecar: string | undefined): Execution => {
    const chosen = option(sidecar, 'executeInTransaction');
    if (chosen) return chosen === 'false' ? 'statements' : 'transaction';
    if (!/concurrently|vacuum|reindex|discard|system|database|tablespace|subscription/i.test(sql)) return 'transaction';
    const alone = splitStatements(sql).map(({ text }) => NO_TRANSACTION.test(text));
    return alone.includes(true) && (allowsMixed || !alone.includes(false)) ? 'statements' : 'transaction';
  };

/** A CRC-32 of its lines without their endings, as a signed integer. */
const checksumOf = ({ bytes }: Migration): string => String(crc32(decodeSql(bytes).text.replace(/[\r\n]/g, '')) | 0);

const plainVersion = (version: string): string =>
  (version.match(/\d+/g) ?? [])
    .map(BigInt)
    .join('.')
    .replace(/(\.0)+$/, '');

const keyOf = (migration: Migration): string =>
  migration.version ? plainVersion(migration.version) : `R__${descriptionOf(migration)}`;

const keyOfRow = ({ version, description }: HistoryRow): string =>
  version ? plainVersion(version) : `R__${description}`;

function read(rows: readonly HistoryRow[], migrations: readonly Migration[]): HistoryRecord[] {
  const latest = new Map<string, HistoryRow>();
  for (const row of rows.toSorted((left, right) => Number(left.installed_rank) - Number(right.installed_rank))) {
    if (row.type === 'SCHEMA') continue;
    if (row.type === 'DELETE' || (row.type?.startsWith('UNDO') && row.success === 'true')) latest.delete(keyOfRow(row));
    else latest.set(keyOfRow(row), row);
  }
  const applied = [...latest.values()].filter(({ version, success }) => version && success === 'true');
  const baselines = applied.filter(({ type }) => type?.endsWith('BASELINE'));
  const start = migrations.find(({ kind }) => kind === 'baseline');
  const records = migrations.flatMap((migration): HistoryRecord[] => {
    const key = keyOf(migration);
    const row = latest.get(key);
    latest.delete(key);
    const reaches = ({ version }: HistoryRow): boolean => compareNumbers(version ?? '', migration.version) >= 0;
    const isOwnRow = row && row.type === (migration === start ? 'SQL_BASELINE' : 'SQL');
    if (!isOwnRow) {
      const isCovered = migration.version && (row || (migration === start ? applied : baselines).some(reaches));
      return isCovered ? [{ key, migration, hasFailed: row?.success === 'false' }] : [];
    }
    // The checksum of a repeatable migration is taken after its placeholders are filled in.
    const isComparable = row.checksum && !(migration.repeatable && migration.hasPlaceholders);
    const isEdited = isComparable ? row.checksum !== checksumOf(migration) : undefined;
    return [{ key, migration, hasFailed: row.success === 'false', isEdited, appliedAt: row.installed_on }];
  });
  // Java migrations have no file here, and a B file stands for the versions before it.
  const orphans = [...latest].filter(
    ([key, { type, version }]) => type === 'SQL' && !(version && start && compareNumbers(key, start.version) < 0),
  );
  return [...records, ...orphans.map(([key, row]) => ({ key, hasFailed: row.success === 'false' }))];
}

const hasKey = (key: string): string =>
  key.startsWith('R__')
    ? `version is null and description = ${quoteLiteral(key.slice(3))}`
    : `version ~ ${quoteLiteral(`^0*${key.replaceAll('.', '[._]0*')}([._]0+)*$`)} and type <> 'BASELINE'`;

const historyTable: HistoryTable = {
  name: 'flyway_schema_history',
  columns: ['installed_rank', 'version', 'description', 'type', 'script', 'checksum', 'success'],
  laterColumns: ['installed_by', 'installed_on', 'execution_time'],
  createSql: (table) => `create table ${table} (
    installed_rank integer primary key, version varchar(50), description varchar(200) not null,
    type varchar(20) not null, script varchar(1000) not null, checksum integer, installed_by varchar(100) not null,
    installed_on timestamp not null default now(), execution_time integer not null, success boolean not null);
    create index on ${table} (success)`,
  // "Flyway" in ASCII, plus Java's hash code of the table's quoted name.
  lockKey: ({ schema, name }) =>
    0x466c79776179n +
    BigInt(`"${schema}"."${name}"`.split('').reduce((hash, unit) => (Math.imul(hash, 31) + unit.charCodeAt(0)) | 0, 0)),
  enforcedChecksum: checksumOf,
  keyOf,
  read,
  insertSql(table, migration) {
    const { version, filename, kind } = migration;
    const description = descriptionOf(migration).replace(/^(.{197}).{4,}$/s, '$1...');
    return `insert into ${table}
      (installed_rank, version, description, type, script, checksum, installed_by, execution_time, success)
      select coalesce(max(installed_rank), 0) + 1, ${version ? quoteLiteral(version) : 'null'},
        ${literals(description, kind === 'baseline' ? 'SQL_BASELINE' : 'SQL', filename)}, ${checksumOf(migration)},
        current_user, 0, true from ${table}`;
  },
  deleteSql: (table, key) => `delete from ${table} where ${hasKey(key)}`,
  checksumSql: (table, key, migration) =>
    `update ${table} set checksum = ${checksumOf(migration)} where ${hasKey(key)}`,
};

/** As flyway.conf, flyway.toml and Spring's properties write a setting. */
const setting = (folder: Folder, key: string): string | undefined =>
  findInManifests(
    folder,
    /^(flyway\.(conf|toml)|application\.properties)$/,
    new RegExp(`^[ \\t]*(?:(?:spring\\.)?flyway\\.)?(?:${key})[ \\t]*=[ \\t]*\\[?["']?([\\w-]+)`, 'm'),
  )?.value;

const placeholders: Runner['placeholders'] = (sql, sidecar) =>
  option(sidecar, 'placeholderReplacement') === 'false' ? [] : spansOf(sql, /\$\{[\w:.-]{1,200}\}/g);

export const flyway: Runner = {
  layout: 'flyway',
  title: 'Flyway',
  detect(folder) {
    const names = folder.files.map(({ name }) => baseName(name));
    const own = names.filter((name) => (NAME.test(name) && name.includes('__')) || CALLBACK.test(name));
    const manifest = namedByManifest(folder, CONFIG, /flyway/i) ?? namedByManifest(folder, /^flyway\./);
    if (!names.some(isSql)) return manifest;
    if (!own.some((name) => /^[VBR]/.test(name)) || own.length <= looseSql(folder).length / 2) return undefined;
    return manifest ?? { strength: 1, reason: 'its files are named V<version>__<name>.sql' };
  },
  variant(folder) {
    const schema = setting(folder, 'defaultSchema|default-schema') ?? setting(folder, 'schemas');
    const keepsPlaceholders = setting(folder, 'placeholderReplacement|placeholder-replacement') === 'false';
    const allowsMixed = setting(folder, 'mixed') === 'true';
    return {
      variantKey: allowsMixed || keepsPlaceholders ? `${allowsMixed} ${keepsPlaceholders}` : undefined,
      roleOf: roleAmongBaselines(folder),
      executionOf: executionOf(allowsMixed),
      placeholders: keepsPlaceholders ? undefined : placeholders,
      historyTable: { ...renamed(historyTable, setting(folder, 'table'), schema), sessionSchema: schema },
    };
  },
  roleOf,
  compare,
  identity: 'version',
  firstVersion: '1',
  readsSubfolders: true,
  placeholders,
  sidecarOf: (filename) => `${filename}.conf`,
  execution: 'transaction',
  noTransaction: 'executeInTransaction=false in a file of the same name plus .conf',
  noTransactionCaveat:
    'Set flyway.postgresql.transactional.lock=false, or CONCURRENTLY waits for the transaction that holds its lock.',
  write(version, { name, sql, transactional }) {
    const filename = `V${version}__${name}.sql`;
    const options = [
      ...(transactional === false ? ['executeInTransaction=false\n'] : []),
      ...(sql.includes('${') ? ['placeholderReplacement=false\n'] : []),
    ];
    const sidecar = options.length > 0 ? [{ filename: `${filename}.conf`, content: options.join('') }] : [];
    return [{ filename, content: endingInNewline(sql) }, ...sidecar];
  },
  historyTable,
};
