import { findSecrets, maskSecrets, type SecretMatch } from '@sbtools/sdk/secrets';
import type { ParsedSql } from '../../changes/model/index.js';
import { parseSql } from '../../changes/parse-sql.js';

export interface ParsedText extends ParsedSql {
  /** Where the text holds something key-shaped. The changes have those masked. */
  secrets: SecretMatch[];
}

/** All that is cached of a migration. */
export interface ParsedFile extends ParsedText {
  /** The migration's, without decoding the file. */
  checksum: string;
}

export interface ParseInput {
  sql: string;
  postgresVersion: number;
}

export async function parseFile({ sql, postgresVersion }: ParseInput): Promise<ParsedText> {
  const secrets = findSecrets(sql);
  return { ...(await parseSql(maskSecrets(sql, secrets), { postgresVersion })), secrets };
}
