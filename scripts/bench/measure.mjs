import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../steps.mjs';

export const SBT = process.env.SBT_BIN ?? join(ROOT, 'dist/sbt.cjs');
// Node 20 reads extra certificates as it starts, which would add the same time to both sides of each ratio.
const UNSET = /DATABASE_URL|_DB_URL|NODE_EXTRA_CA_CERTS/;
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !UNSET.test(name)));
const home = mkdtempSync(join(tmpdir(), 'sbt-bench-'));
process.on('exit', () => rmSync(home, { recursive: true, force: true }));

export const scratch = () => mkdtempSync(join(home, 'project-'));

/** A command to measure. `before` runs untimed, and `exits` are the codes that mean it did its job. */
export const command = (program, args, more = {}) => ({ program, args, exits: [0], ...more });
export const sbt = (cwd, args, more = {}) => command(process.execPath, [SBT, ...args], { cwd, isSbt: true, ...more });

/** Processor time of all finished children, which a busy machine stretches less than wall time. Linux only. */
function childSeconds() {
  if (!existsSync('/proc/self/stat')) return Number.NaN;
  const fields = readFileSync('/proc/self/stat', 'utf8').split(') ').at(-1).split(' ');
  return (Number(fields[13]) + Number(fields[14])) / 100;
}

export function runOnce({ program, args, cwd, exits, before }, nodeFlags = []) {
  // What `before` gives is the command's standard input.
  const given = before?.();
  const input = typeof given === 'string' ? given : undefined;
  const cpuBefore = childSeconds();
  const start = performance.now();
  const run = spawnSync(program, [...nodeFlags, ...args], { cwd, env, input, maxBuffer: 1 << 30 });
  const seconds = (performance.now() - start) / 1000;
  if (!exits.includes(run.status)) {
    throw new Error(`${program} exited ${run.status}: ${run.error ?? ''}${run.stderr}${run.stdout?.subarray(0, 2000)}`);
  }
  return { seconds, cpu: childSeconds() - cpuBefore };
}

/** Peak resident memory, from a run of its own so that the probe is not timed. */
function peakMegabytes(subject) {
  const path = join(home, 'peak');
  const probe = `import { writeFileSync } from 'node:fs';
    process.on('exit', () => writeFileSync(${JSON.stringify(path)}, String(process.resourceUsage().maxRSS)));`;
  runOnce(subject, ['--import', `data:text/javascript,${encodeURIComponent(probe)}`]);
  return Math.round(Number(readFileSync(path, 'utf8')) / 1024);
}

/** Median times of whole processes. They take turns, so that a busy moment falls on all of them alike. */
export function measure(subjects, runs) {
  const entries = Object.entries(subjects);
  const peaks = entries.map(([, subject]) => (subject.isSbt ? peakMegabytes(subject) : undefined));
  const rounds = Array.from({ length: runs }, () => entries.map(([, subject]) => runOnce(subject)));
  return entries.map(([name], index) => {
    const median = (field) => rounds.map((round) => round[index][field]).sort((left, right) => left - right)[runs >> 1];
    return { name, seconds: median('seconds'), cpu: median('cpu'), megabytes: peaks[index] };
  });
}

/** Prints each result beside the first, as Markdown. */
export function report(title, results) {
  const [base] = results;
  console.log(`\n${title}\n\n| | Time | Ratio | CPU time | Peak memory |\n|---|--:|--:|--:|--:|`);
  for (const { name, seconds, cpu, megabytes } of results) {
    console.log(
      `| ${name} | ${seconds.toFixed(3)} s | ${(seconds / base.seconds).toFixed(2)} | ${cpu ? `${cpu.toFixed(2)} s` : ''} | ${megabytes ? `${megabytes} MB` : ''} |`,
    );
  }
}
