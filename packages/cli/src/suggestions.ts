// What people who come from other migration tools type, and what does that job here.

const COMMANDS: [typed: RegExp, advice: string][] = [
  [
    /^((db|migrate|migrations?) )?(lint|validate|check|advisors)$|^(scan|audit|analy[sz]e|gate)$/,
    'sbt check finds what the migrations expose, lock or destroy.',
  ],
  [
    /^((db|migrate|migrations?) )?(up|push|deploy|run|latest|upgrade|apply)$|^db migrate$/,
    'sbt migrate apply applies what is pending; sbt migrate plan shows it first.',
  ],
  [
    /^((db|migrate|migrations?) )?(down|undo|revert|redo|downgrade|rollback)$/,
    'sbt migrate rollback undoes the newest migration.',
  ],
  [
    /^((db|migrate|migrations?) )?(new|create|add|make)$/,
    'sbt migrate new <name> writes an empty migration; sbt create-table and sbt add-column write the SQL too.',
  ],
  [
    /^(db|migrate|migrations?|schema) diff$/,
    'sbt migrate generate writes the migration to the declared schema; sbt diff compares any two schemas.',
  ],
  [
    /^((db|migrations?) )?(generate|autogenerate)$|^migrate dev$|^schema (apply|push)$/,
    'sbt migrate generate writes the migration to the declared schema, and sbt migrate apply applies it.',
  ],
  [
    /^((db|migrate|migrations?) )?(list|ls|info|pending|show)$|^(db|migrations?) status$/,
    'sbt migrate status lists the migrations and which are applied.',
  ],
  [
    /^((db|migrate|migrations?) )?(resolve|force|stamp)$|^migrate baseline$|^migrations? repair$/,
    'sbt migrate repair corrects the record of what is applied.',
  ],
  [
    /^((db|migrate|migrations?) )?(fresh|clean)$|^(db|migrations?) reset$/,
    'sbt migrate reset rebuilds the embedded database from the migrations.',
  ],
  [/^((db|schema) )?(dump|inspect|introspect)$|^db pull$/, 'sbt schema pull writes the schema as SQL files.'],
  [/^(db )?(psql|query|exec|execute|shell|console)$/, 'sbt sql runs SQL in the embedded database.'],
  [/^(gen|generate) types$|^(gen|typegen|codegen)$/, 'sbt types writes the TypeScript types of your tables.'],
  [/^(ui|serve|start|open)$/, 'sbt studio opens the dashboard.'],
  [
    /^(link|login|connect)$/,
    'sbt needs no login. Name a database with --db-url, DATABASE_URL or an environment in .sbt/config.json.',
  ],
  [
    /^(compile|assembly|package|publishLocal|scalafmt\w*|testOnly)$/,
    "This sbt checks PostgreSQL migrations. Scala's build tool has the same name: check your PATH.",
  ],
];

export function adviceForCommand(words: readonly string[]): { typed: string; advice: string } | undefined {
  const [first = ''] = words;
  // Rails and Knex join the words with a colon.
  for (const typed of [words.slice(0, 2).join(' '), first]) {
    const advice = COMMANDS.find(([pattern]) => pattern.test(typed.replace(':', ' ')))?.[1];
    if (advice) return { typed, advice };
  }
  return /\.sql$/i.test(first) ? { typed: first, advice: 'sbt check <file> checks a file.' } : undefined;
}

const FLAGS: [flag: RegExp, advice: string][] = [
  [/^(--format|--output|--reporter|-o)[= ]json$/, 'Use --json.'],
  [
    /^--(url|database|database-url|db|dsn|conn|connection|connection-string|uri)([= ]|$)/,
    'Name the database with --db-url.',
  ],
  [/^--(dir|path|migrations-dir|migration-dir|source|folder)([= ]|$)/, 'Name the migrations folder with --migrations.'],
  [/^--(workdir|project|root)([= ]|$)/, 'Name the project folder with --cwd.'],
  [/^(--force|--auto-approve|--non-interactive|-f)$/, '--yes passes confirmations.'],
  [/^--(verbose|trace)$/, '--debug shows the stack trace of an error.'],
  [/^--(linked|remote|prod|production)$/, 'Name the database with --env <name> or --db-url.'],
];

/** For a command line that was refused. `isOwnFlag` tells the flags that the command does take. */
export function adviceForFlags(words: readonly string[], isOwnFlag: (flag: string) => boolean): string | undefined {
  const pieces = words.flatMap((word, index) => {
    const isOwn = isOwnFlag(word.replace(/=.*/s, '')) || (!word.startsWith('-') && isOwnFlag(words[index - 1] ?? ''));
    return isOwn ? [] : [word, ...(word.startsWith('-') ? [`${word} ${words[index + 1]}`] : [])];
  });
  return FLAGS.find(([flag]) => pieces.some((piece) => flag.test(piece)))?.[1];
}
