/** What the application believes of its table. Each field has one column at a time, and no name is used twice. */
export interface Shape {
  table: string;
  exists: boolean;
  columns: Record<string, { name: string; type: string }>;
  /** Its rows may be in an artifact only. */
  isEmptied?: boolean;
}

export type Random = (below: number) => number;

export const pick = <Item>(random: Random, items: readonly Item[]) => items[random(items.length)]!;

export const FIRST_SHAPE: Shape = {
  table: 't',
  exists: true,
  columns: Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [name, { name, type: 'int' }])),
};

export const FIRST_MIGRATION = `
  create table t (id int primary key, a int, b int check (b >= 0), c int, d int unique);
  create index on t (a);
  create function refuse() returns trigger language plpgsql as $$
  begin
    if current_setting('application_name') <> 'model' then raise 'a trigger fired for sbt'; end if;
    return new;
  end $$;`;

/** Each changes the shape that it is given. `fresh` is a name that has not been used. */
const MIGRATIONS: Record<string, (shape: Shape, field: string, fresh: string) => string> = {
  dropColumn({ table, columns }, field) {
    const { name } = columns[field];
    delete columns[field];
    return `alter table ${table} drop ${name}`;
  },
  dropTwoColumns({ table, columns }) {
    const drops = Object.entries(columns).slice(0, 2);
    for (const [field] of drops) delete columns[field];
    return `alter table ${table} ${drops.map(([, { name }]) => `drop ${name}`)}`;
  },
  dropColumnStepwise(shape, field, fresh) {
    return `create index concurrently ${fresh} on ${shape.table} ((id + 1)); ${MIGRATIONS.dropColumn(shape, field, fresh)}`;
  },
  renameThenDrop(shape, field, fresh) {
    return `${MIGRATIONS.renameColumn(shape, field, fresh)}; ${MIGRATIONS.dropColumn(shape, field, fresh)}`;
  },
  dropTable(shape) {
    shape.exists = false;
    return `drop table ${shape.table}`;
  },
  truncate(shape) {
    shape.isEmptied = true;
    return `truncate ${shape.table}`;
  },
  addColumn({ table, columns }, _field, fresh) {
    columns[fresh] = { name: fresh, type: 'int' };
    return `alter table ${table} add ${fresh} int`;
  },
  renameColumn({ table, columns }, field, fresh) {
    const { name } = columns[field];
    columns[field].name = fresh;
    return `alter table ${table} rename ${name} to ${fresh}`;
  },
  renameTable(shape, _field, fresh) {
    const { table } = shape;
    shape.table = fresh;
    return `alter table ${table} rename to ${fresh}`;
  },
  retype({ table, columns }, field) {
    const column = columns[field];
    column.type = { int: 'bigint', bigint: 'numeric(20)' }[column.type] ?? 'bigint';
    return `alter table ${table} alter ${column.name} type ${column.type} using ${column.name} + 0`;
  },
  widen({ table, columns }, field) {
    columns[field].type = 'numeric';
    return `alter table ${table} alter ${columns[field].name} type numeric`;
  },
  moveColumn({ table, columns }, field, fresh) {
    const { name, type } = columns[field];
    columns[field].name = fresh;
    return `alter table ${table} add ${fresh} ${type}; set local application_name = model;
      update ${table} set ${fresh} = ${name}; alter table ${table} drop ${name}`;
  },
  rebuild({ table, columns }, _field, fresh) {
    const names = ['id', ...Object.values(columns).map(({ name }) => name)];
    return `lock ${table}; create table ${fresh} (id int primary key ${Object.values(columns)
      .map(({ name, type }) => `, ${name} ${type}`)
      .join('')});
      insert into ${fresh} (${names}) select ${names} from ${table}; drop table ${table}; alter table ${fresh} rename to ${table}`;
  },
  addTrigger({ table }, _field, fresh) {
    return `create trigger ${fresh} before insert or update on ${table} for each row execute function refuse()`;
  },
};

export function randomMigration(random: Random, before: Shape, fresh: string) {
  const shape = structuredClone(before);
  const fields = Object.keys(shape.columns);
  const kind = fields.length === 0 ? 'addColumn' : pick(random, Object.keys(MIGRATIONS));
  const field = pick(random, fields);
  const sql = MIGRATIONS[kind](shape, field, fresh);
  return { sql, shape, field: kind === 'addColumn' ? fresh : field };
}
