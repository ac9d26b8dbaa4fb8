// A yardstick for the machine: what it costs in Node only to parse the files.
import { readFileSync } from 'node:fs';
import { PgParser } from '@supabase/pg-parser';

const parser = new PgParser({ version: 17 });
for (const path of process.argv.slice(2)) await parser.parse(readFileSync(path, 'utf8'));
