import { command, measure, report, sbt } from './measure.mjs';
import { history, project } from './projects.mjs';
import { database } from './server.mjs';

/** A database that lacks the last tenth of its project's migrations, and one that has them all. */
function given(server, scale) {
  const files = history(scale);
  const behind = database(server, `behind_${scale}`, files.slice(0, files.length * 0.9).join('')).url;
  const current = database(server, `current_${scale}`, files.join('')).url;
  const cwd = project(files);
  return {
    dump: command('pg_dump', ['-s', current]),
    introspect: sbt(cwd, ['studio-introspect', '--db-url', current]),
    diff: sbt(cwd, ['diff', '--from', behind, '--to', current]),
    plan: sbt(project(files), ['studio-migration-plan', '--json', '--db-url', behind]),
  };
}

export function benchDatabase({ server, runs }) {
  const [small, large] = [given(server, 1), given(server, 10)];
  const times = Math.min(runs, 3);
  report(
    'Introspection of 2,000 tables',
    measure({ 'pg_dump -s': large.dump, 'sbt studio-introspect': large.introspect }, times),
  );
  for (const job of ['introspect', 'diff', 'plan']) {
    report(
      `${job}, at ten times the size`,
      measure({ '200 tables': small[job], '2,000 tables': large[job] }, job === 'plan' ? 1 : times),
    );
  }
}
