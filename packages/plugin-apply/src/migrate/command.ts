import { type Project, redactSecrets, shellQuote } from '@sbtools/sdk';

/** A URL's password is left out, and its other settings stay. */
function withoutPassword(url: string): string {
  const bare = url
    .replace(/^([\w+]+:\/\/[^:/@]*):.*@/s, '$1@')
    .replace(/([?&])(ssl)?password=[^&]*&?/g, '$1')
    .replace(/[?&]$/, '');
  return redactSecrets(bare.replace(/(^|\s)(ssl)?password\s*=\s*('(\\.|[^'])*'|\S+)/g, ''));
}

/** A suggested command carries the flags that chose this project and database, so that it cannot reach another. */
export function commandWriter({
  options: { cwd, migrations, env, dbUrl },
}: Pick<Project, 'options'>): (words: string) => string {
  const flags = { '--cwd': cwd, '--migrations': migrations, '--env': env, '--db-url': dbUrl && withoutPassword(dbUrl) };
  const given = Object.entries(flags).flatMap(([flag, value]) => (value ? [flag, shellQuote(value)] : []));
  return (words) => ['sbt', words, ...given].join(' ');
}
