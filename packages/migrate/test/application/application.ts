import { setTimeout as sleep } from 'node:timers/promises';
import { type Adapter, connect } from '@sbtools/postgres';
import { expect } from 'vitest';
import { listArtifacts, readArtifactRows } from '../../src/recovery/index.js';
import { pick, type Random, type Shape } from './migrations.js';

/** A name that is not there now, or a value too large for the column. */
const REJECTED = ['42P01', '42703', '22003'];
const WRITERS = 2;

/** Old and new clients of one table, which remember every write that the server acknowledged. */
export class Application {
  readonly tables = new Set(['t']);
  /** The names that each field has had. */
  readonly names = new Map(['a', 'b', 'c', 'd'].map((field) => [field, [field]]));
  private readonly rows = new Map<number, Map<string, string>>();
  private sessions: Adapter[] = [];
  private counter = 0;
  writes = 0;

  constructor(private readonly random: Random) {}

  async connect(url: string, rows: number) {
    this.sessions = await Promise.all(Array.from({ length: WRITERS }, () => connect(url)));
    for (const session of this.sessions) await session.exec('set application_name = model');
    await this.sessions[0].exec(`insert into t select g, g, g, g, g from generate_series(1, ${rows}) g`);
    for (let id = 1; id <= rows; id++)
      this.rows.set(id, new Map([...this.names.keys()].map((field) => [field, `${id}`])));
    this.counter = rows;
  }

  close() {
    return Promise.all(this.sessions.map((session) => session.close()));
  }

  /** Writes from before `work` starts until after it ends. */
  async during<Result>(work: () => Promise<Result>) {
    let isRunning = true;
    const writing = Promise.all(
      this.sessions.map(async (session, writer) => {
        for (let after = 0; isRunning || after++ < 10; await sleep(4)) await this.write(session, writer);
      }),
    );
    const [result] = await Promise.all([
      work().finally(() => {
        isRunning = false;
      }),
      writing,
    ]);
    return result;
  }

  /** Each writer has rows of its own, so the order of the writes to a row is known. */
  private async write(session: Adapter, writer: number) {
    const { random } = this;
    const [field, names] = pick(random, [...this.names]);
    const id = pick(
      random,
      [...this.rows.keys()].filter((each) => each % WRITERS === writer),
    );
    const value = `${++this.counter + (random(400) === 0 ? 2 ** 32 : 0)}`;
    const newId = this.counter * WRITERS + writer;
    const verb = id === undefined ? 0 : random(8);
    for (const table of this.tables) {
      for (const name of names) {
        const sql =
          [`insert into ${table} (id, ${name}) values (${newId}, ${value})`, `delete from ${table} where id = ${id}`][
            verb
          ] ?? `update ${table} set ${name} = ${value} where id = ${id}`;
        const result = await session
          .exec(sql)
          .catch((error) => (REJECTED.includes(error.code) ? undefined : Promise.reject(error)));
        if (!result?.rowCount) continue;
        this.writes++;
        if (verb === 0) this.rows.set(newId, new Map([[field, value]]));
        else if (verb > 1) this.rows.get(id)?.set(field, value);
        else this.rows.delete(id);
        return;
      }
    }
  }

  /** What the shape has must be in the table exactly, and the rest in an artifact. */
  async check(adapter: Adapter, shape: Shape) {
    const live = new Map(
      (shape.exists ? await adapter.query(`select * from ${shape.table}`) : []).map((row) => [row.id, row]),
    );
    const kept = new Set<string>();
    for (const { name } of await listArtifacts(adapter))
      for await (const row of await readArtifactRows(adapter, name))
        for (const [column, value] of Object.entries(row)) kept.add(`${row.id} ${column} ${value}`);

    const wrong = [...live.keys()].filter((id) => !this.rows.has(id)).map((id) => `row ${id} is back from the dead`);
    for (const [id, values] of this.rows) {
      const row = live.get(id);
      if (!row && shape.exists && !shape.isEmptied) wrong.push(`row ${id} is missing`);
      for (const [field, names] of this.names) {
        const [value, column] = [values.get(field), shape.columns[field]?.name];
        const isRight =
          row && column
            ? `${row[column]}` === (value ?? 'null')
            : value === undefined || names.some((name) => kept.has(`${id} ${name} ${value}`));
        if (!isRight) wrong.push(`${field} of row ${id} should be ${value}, and is ${row?.[column] ?? 'nowhere'}`);
      }
    }
    expect(wrong.slice(0, 5)).toEqual([]);
  }
}
