import { findSecrets, maskSecrets, type SecretMatch } from '@sbtools/sdk/secrets';
import type { ParsedSql } from './model/index.js';
import { parseSql } from './parse-sql.js';

export interface ParsedText extends ParsedSql {
  /** Where the text holds something key-shaped. The changes have those masked. */
  secrets: SecretMatch[];
}

export async function parseFile(sql: string, postgresVersion: number): Promise<ParsedText> {
  const secrets = findSecrets(sql);
  return { ...(await parseSql(maskSecrets(sql, secrets), { postgresVersion })), secrets };
}
