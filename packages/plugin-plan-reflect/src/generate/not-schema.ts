import type { Replayable } from '@sbtools/postgres';
import { migrationOf } from '@sbtools/runners';
import { isPlatformSchema, type Profile } from '@sbtools/schema';
import type { ReviewHint, SourceFile } from '@sbtools/sdk';
import { type Node, namesOf, nodeAs, type Parser, splitStatements, walk } from '@sbtools/sql/text';

// A declared schema is compared by the objects that it builds. What else its statements do would be lost in silence.

const ROWS = ['InsertStmt', 'UpdateStmt', 'DeleteStmt', 'MergeStmt', 'CopyStmt', 'TruncateStmt'];
const SERVER = [
  'AlterRoleStmt',
  'AlterRoleSetStmt',
  'GrantRoleStmt',
  'AlterDatabaseStmt',
  'AlterDatabaseSetStmt',
  'AlterSystemStmt',
];
const ON_EXISTING = ['GrantStmt', 'AlterTableStmt', 'IndexStmt'];

/** Spares parsing the statements that plainly declare an object. */
const DECLARES =
  /^(create\s+(?!(unique\s+)?index\b)|comment\b|(re)?set\b|begin\b|commit\b|select\s+(pg_catalog\.)?set_config\b)/i;

function schemasNamedIn(tree: Node): string[] {
  const { objtype, targtype, objects } = nodeAs(tree, 'GrantStmt') ?? {};
  if (objtype === 'OBJECT_SCHEMA' || targtype === 'ACL_TARGET_ALL_IN_SCHEMA') return namesOf(objects);
  const names = [(nodeAs(tree, 'AlterTableStmt') ?? nodeAs(tree, 'IndexStmt'))?.relation?.schemaname];
  walk(objects, (node) => {
    names.push(nodeAs(node, 'RangeVar')?.schemaname, namesOf(nodeAs(node, 'ObjectWithArgs')?.objname).at(-2));
    return true;
  });
  return names.filter((name) => name !== undefined);
}

function effectOf(tree: Node, profile: Profile): string | undefined {
  const isOneOf = (kinds: readonly string[]): boolean => kinds.some((kind) => kind in tree);
  if (isOneOf(ROWS)) return 'changes rows';
  if (isOneOf(['SelectStmt', 'CallStmt'])) return 'calls a function';
  if (isOneOf(SERVER) || nodeAs(tree, 'GrantStmt')?.objtype === 'OBJECT_DATABASE')
    return 'changes a role or a setting of the server';
  const isPlatforms = isOneOf(ON_EXISTING) && schemasNamedIn(tree).some((schema) => isPlatformSchema(schema, profile));
  return isPlatforms ? "changes one of the platform's objects" : undefined;
}

const squeezed = (sql: string): string => sql.toLowerCase().replace(/[\s"]+/g, '');

/** The declared statements that no generated migration will carry, and that no migration has word for word. */
export function statementsLeftOut(
  declared: readonly SourceFile[],
  migrations: readonly Replayable[],
  parser: Parser,
  profile: Profile,
): ReviewHint[] {
  let history: string | undefined;
  return declared.flatMap((file) =>
    splitStatements(migrationOf(file).sql).flatMap(({ kind, text, line }): ReviewHint[] => {
      const { tree } = kind === 'sql' && !DECLARES.test(text) ? parser.statement(text) : { tree: undefined };
      const effect = tree && effectOf(tree, profile);
      if (!effect) return [];
      history ??= migrations.map(({ sql }) => `${squeezed(sql)};`).join('');
      if (history.includes(`${squeezed(text)};`)) return [];
      const message = `This statement ${effect}, which a generated migration leaves out. Copy it into one made with sbt migrate new.`;
      return [{ kind: 'not-schema', objectId: `${file.path}:${line}`, message }];
    }),
  );
}
