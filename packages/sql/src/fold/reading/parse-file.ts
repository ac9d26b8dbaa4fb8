import { findSecrets, maskSecrets, type SecretMatch } from '@sbtools/sdk/secrets';
import type { ParsedSql } from '../../changes/model/index.js';
import { parseSql } from '../../changes/parse-sql.js';
import type { Migration } from '../../text/layouts/order.js';

/** All that is cached of a migration. */
export interface ParsedFile extends ParsedSql {
  /** The migration's, without decoding the file. */
  checksum: string;
  /** Where its text holds something key-shaped. The changes have those masked. */
  secrets: SecretMatch[];
}

export async function parseFile({ sql, checksum }: Migration, postgresVersion: number): Promise<ParsedFile> {
  const secrets = findSecrets(sql);
  return { ...(await parseSql(maskSecrets(sql, secrets), { postgresVersion })), checksum, secrets };
}
