// How bad an exposure is: who does it, to what data, and whether they read or write.

import type { Column } from '@sbtools/schema';
import type { Audit } from './audit.js';
import type { Harm } from './questions/exposure.js';

const SECRET =
  /(^|_)(password|passwd|password_hash|\w+_secret|secret|secret_key|api_?key|private_key|token|ssn|card_number|cvv|iban|passport_number)$/i;
const PERSONAL = /(^|_)(e_?mail(_address)?|phone(_number)?|date_of_birth|birth_?date|dob|salary|home_address)$/i;

/** What a column's name suggests that it holds. Names only ever raise a finding's rank. */
export function sensitivityOf({ name, type }: Column): 'secret' | 'personal' | undefined {
  const words = name.replace(/\B[A-Z]/g, '_$&');
  if (type === 'boolean' || /^(is|has|show|contact|support|business|public|company)_/.test(name)) return undefined;
  return SECRET.test(words) && /^(text|varchar|bytea|uuid)/.test(type)
    ? 'secret'
    : PERSONAL.test(words)
      ? 'personal'
      : undefined;
}

const WHO = { anonymous: 30, user: 20, member: 10 };
const DATA = { secret: 45, personal: 30, owned: 15, shared: 5 };
const [CHANGES, ADDS] = [15, 5];

function dataOf({ table: id, columns }: Harm, audit: Audit): keyof typeof DATA {
  const { index } = audit;
  const table = index.table(id);
  if (!table || id.startsWith('vault.')) return 'secret';
  const kinds = table.columns
    .filter(({ name }) => !columns || columns.includes('*') || columns.includes(name))
    .map(sensitivityOf);
  if (kinds.includes('secret')) return 'secret';
  return kinds.includes('personal') ? 'personal' : audit.shapeOf(table).links.size > 0 ? 'owned' : 'shared';
}

/** From 0 to 90. Findings of one severity and category are sorted by it. */
export const rankOf = (who: keyof typeof WHO, harms: readonly Harm[], audit: Audit): number =>
  WHO[who] +
  Math.max(
    0,
    ...harms.map((harm) =>
      harm.command === 'insert' || harm.placement
        ? DATA.shared + ADDS
        : DATA[dataOf(harm, audit)] + (harm.command === 'select' ? 0 : CHANGES),
    ),
  );

export const whoAmong = (callers: readonly { isAnonymous: boolean }[]): keyof typeof WHO =>
  callers.some(({ isAnonymous }) => isAnonymous) ? 'anonymous' : 'user';
