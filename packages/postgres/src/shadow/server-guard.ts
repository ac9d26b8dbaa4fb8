import { unquoteIdent } from '@sbtools/schema';
import { NAME, type Rewrite } from './rewriting.js';

const NOTHING = "do 'begin end'";

/** What acts on the whole server, where the target may live too, and no part of one database's schema. */
const SERVER_WIDE = new RegExp(
  `^(?:${[
    '(?:create|alter|drop)\\s+(?:database|tablespace|subscription|system)\\b',
    "(?:comment|security\\s+label\\b[^']*?)\\s+on\\s+(?:database|tablespace|role)\\b",
    `(?:grant|revoke)\\b[^;]*?\\bon\\s+(?:database|tablespace|parameter)\\s+(?!to\\b|from\\b)${NAME}`,
  ].join('|')})`,
  'is',
);

const NAMES = `${NAME}(?:\\s*,\\s*${NAME})*`;
const ROLE = '(?:role|group|user(?!\\s+mapping\\b))';
const CREATE_ROLE = new RegExp(`^create\\s+${ROLE}\\s+(${NAME})`, 'i');
const CHANGE_ROLES = [
  new RegExp(`^(?:alter|drop)\\s+${ROLE}\\s+(?:if\\s+exists\\s+)?(${NAMES})`, 'i'),
  new RegExp(`^(?:drop|reassign)\\s+owned\\s+by\\s+(${NAMES})`, 'i'),
];
const MEMBERSHIP = new RegExp(
  `^(?:grant|revoke)\\s+(?:\\w+\\s+option\\s+for\\s+)?(${NAMES})\\s+(?:to|from)\\s+(${NAMES})`,
  'i',
);

const namesIn = (list = ''): string[] => (list.match(new RegExp(NAME, 'g')) ?? []).map(unquoteIdent);

const roleCreatedBy = (statement: string): string | undefined => namesIn(CREATE_ROLE.exec(statement)?.[1])[0];

/** Lets a history create roles that are there already. */
export const skippingRoles =
  (roles: ReadonlySet<string>): Rewrite =>
  (statement) =>
    roles.has(roleCreatedBy(statement) ?? '') ? NOTHING : statement;

/**
 * Keeps a history on a shadow server inside its throwaway database: statements that would change the server, or a
 * role that was there before, do nothing. `created` collects the roles to drop afterwards.
 */
export function serverGuard(existingRoles: ReadonlySet<string>, created: Set<string>): Rewrite {
  const areOwn = (list: string | undefined): boolean => namesIn(list).every((name) => created.has(name));
  return (statement) => {
    if (SERVER_WIDE.test(statement)) return NOTHING;
    const newRole = roleCreatedBy(statement);
    if (newRole !== undefined) {
      if (existingRoles.has(newRole)) return NOTHING;
      created.add(newRole);
    }
    if (!CHANGE_ROLES.every((pattern) => areOwn(pattern.exec(statement)?.[1]))) return NOTHING;
    // A membership goes away with either of its two roles.
    const [, granted, members] = MEMBERSHIP.exec(statement) ?? [];
    return areOwn(granted) || areOwn(members) ? statement : NOTHING;
  };
}
