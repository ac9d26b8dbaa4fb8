// npm run bench -- [folder] [--server <url>] [--only gate,editor,scale,data,database,apply,online,widen,fleet] [--runs 9] [--rows 1000000,10000000]
import { cpus, totalmem } from 'node:os';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { benchApply } from './apply.mjs';
import { benchDatabase } from './database.mjs';
import { benchEditor } from './editor.mjs';
import { benchFleet } from './fleet.mjs';
import { benchData, benchGate, benchScale } from './gate.mjs';
import { benchOnline } from './online.mjs';
import { benchWidenKey } from './widen-key.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    server: { type: 'string' },
    only: { type: 'string' },
    rows: { type: 'string', default: '1000000' },
    edits: { type: 'string', default: '1000' },
    runs: { type: 'string', default: '9' },
  },
});
// npm runs scripts from the checkout, and says where it was called from.
const folder = positionals[0] && resolve(process.env.INIT_CWD ?? '.', positionals[0]);
const options = {
  folder,
  server: values.server,
  runs: Number(values.runs),
  edits: Number(values.edits),
  rows: values.rows.split(',').map(Number),
};

const PARTS = {
  gate: benchGate,
  editor: benchEditor,
  scale: benchScale,
  data: benchData,
  database: benchDatabase,
  apply: benchApply,
  online: benchOnline,
  widen: benchWidenKey,
  fleet: benchFleet,
};
const NEED_A_SERVER = ['database', 'apply', 'online', 'widen', 'fleet'];

console.log(`${cpus().length} × ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GB, Node ${process.version}`);
for (const name of values.only?.split(',') ?? Object.keys(PARTS)) {
  if (!PARTS[name]) throw new Error(`--only takes ${Object.keys(PARTS).join(', ')}`);
  if (NEED_A_SERVER.includes(name) && !options.server) {
    console.log(
      `\n${name}: skipped. Give --server, a PostgreSQL to make throwaway databases in, with its psql and pg_dump on the PATH.`,
    );
  } else await PARTS[name](options);
}
