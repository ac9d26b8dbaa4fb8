import { readFileIfPresent, SbtError } from '@sbtools/sdk';
import { decodeSql } from '@sbtools/sql/text';

export function readSqlFile(path: string): string {
  const bytes = readFileIfPresent(path);
  if (bytes) return decodeSql(bytes).text;
  throw new SbtError('NO_SUCH_FILE', `There is no file ${path}`, { hint: 'Check the path.' });
}
