import { quoteIdent, quoteLiteral } from '@sbtools/schema';

/** A user. Every uuid in a person's rows is the person's id, so that whatever a policy joins on matches. */
export interface Person {
  name: string;
  id: string;
  email: string;
  /** Stands in every numeric key. */
  number: number;
}

const person = (name: string, hex: string, number: number): Person => ({
  name,
  id: `${hex}-0000-4000-8000-00000000${number}`,
  email: `${name}@example.com`,
  number,
});

/** She tries to reach Bob's rows. */
export const ALICE: Person = person('alice', 'a11ce000', 9001);
export const BOB: Person = person('bob', 'b0b00000', 9002);
/** Fills in where a row needs a second user, as in "follower <> followed". */
export const CAROL: Person = person('carol', 'ca201000', 9003);

const isSignedOut = (role: string): boolean => /anon/.test(role);

export function claimsOf(role: string, { id, email }: Person): string {
  const claims = isSignedOut(role) ? { role } : { sub: id, role, email, aal: 'aal1', is_anonymous: false };
  return `set local request.jwt.claims = ${quoteLiteral(JSON.stringify(claims))}`;
}

/** What PostgREST does for a request. */
export const actingAs = (role: string): string[] => [`set local role ${quoteIdent(role)}`, claimsOf(role, ALICE)];

/** With triggers off, rows are stored exactly as given and in any order. */
export const TRIGGERS_OFF = 'set local session_replication_role = replica';
export const TRIGGERS_ON = 'set local session_replication_role = origin';
