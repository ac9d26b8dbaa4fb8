import { join, posix } from 'node:path';
import { declaredFiles, declaredFolder } from '@sbtools/migrate/desired';
import { qualifiedName } from '@sbtools/schema';
import { type Project, type SourceFile, writeFileAtomic } from '@sbtools/sdk';
import { decodeSql, type Parser, type Statement, splitStatements } from '@sbtools/sql/text';
import type { Declaration } from '../scaffolding.js';
import { declares, withColumn } from './statements.js';

export interface DeclaredEdit {
  /** From the project root. */
  path: string;
  content: string;
}

interface Home {
  file: SourceFile;
  text: string;
  statement: Statement;
}

/** The edit that keeps a declared schema in step with a scaffold. Without one, the next generated migration undoes it. */
export function declaredEdit(project: Project, parser: Parser, declaration: Declaration): DeclaredEdit | undefined {
  const files = declaredFiles(project);
  const last = files.at(-1);
  if (!last) return undefined;
  const home = findDeclaration(files, parser, declaration);
  if (home) return edited(home.file, home.text, inPlace(home, declaration));
  const path = newPath(project, files, declaration);
  const file = files.find((each) => each.path === path) ?? (path === undefined ? last : undefined);
  if (!file) return { path: path ?? '', content: asStatements(declaration) };
  const { text } = decodeSql(file.bytes);
  return edited(file, text, appended(text, asStatements(declaration)));
}

export function writeDeclaredEdit(project: Project, { path, content }: DeclaredEdit): void {
  writeFileAtomic(join(project.projectRoot, path), content);
}

const asStatements = ({ schema, name, column, sql }: Declaration): string =>
  column === undefined ? sql : `alter table ${qualifiedName({ schema, name })} add column ${column};\n${sql}`;

function findDeclaration(files: readonly SourceFile[], parser: Parser, declaration: Declaration): Home | undefined {
  const homes = files.flatMap((file) => {
    const { text } = decodeSql(file.bytes);
    return splitStatements(text)
      .filter((statement) => declares(statement, parser, declaration))
      .map((statement) => ({ file, text, statement }));
  });
  return homes.at(-1);
}

function inPlace({ text, statement }: Home, declaration: Declaration): string {
  const { sql, column, kind } = declaration;
  const [before, after] = [text.slice(0, statement.start), text.slice(statement.start + statement.text.length)];
  const table = column === undefined ? undefined : withColumn(statement.text, column);
  if (table !== undefined) return appended(before + table + after, sql);
  if (kind === 'tables') return appended(text, asStatements(declaration));
  // A function or a view is defined anew, and its grants follow those that the file has.
  const [definition] = splitStatements(sql);
  const rest = sql.slice((definition?.start ?? 0) + (definition?.text.length ?? 0)).replace(/^;\s*/, '');
  return appended(before + definition?.text + after, rest);
}

function appended(text: string, sql: string): string {
  if (sql.trim() === '' || text.replaceAll('\r\n', '\n').includes(sql)) return text;
  const last = splitStatements(text).at(-1);
  const end = last ? last.start + last.text.length : 0;
  const isTerminated = last?.kind !== 'sql' || /^(\s|--.*|\/\*[\s\S]*?\*\/)*;/.test(text.slice(end));
  const closed = isTerminated ? text : `${text.slice(0, end)};${text.slice(end)}`;
  return `${closed.trimEnd()}${closed.trim() === '' ? '' : '\n\n'}${sql}`;
}

/** Keeps the file's line endings. */
const edited = ({ path }: SourceFile, before: string, after: string): DeclaredEdit => ({
  path,
  content: before.includes('\r\n') ? after.replace(/\r?\n/g, '\r\n') : after,
});

/** Beside the others of its kind, as `sbt schema pull` lays them out. Undefined where the config lists single files. */
function newPath(
  project: Project,
  files: readonly SourceFile[],
  { schema, name, kind }: Declaration,
): string | undefined {
  const folder = declaredFolder(project);
  if (!folder) return undefined;
  const slug = (text: string): string => text.toLowerCase().replace(/[^\p{L}\p{N}_-]+/gu, '_');
  const isPulled =
    folder.isRecursive && files.some((file) => /^[^/]+\/(tables|views|functions)\/[^/]+$/.test(file.name));
  return posix.join(folder.path, ...(isPulled ? [slug(schema), kind] : []), `${slug(name)}.sql`);
}
