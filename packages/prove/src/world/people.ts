export interface Person {
  name: string;
  /** Whose tenant and data the person shares. */
  side: 'victim' | 'stranger' | 'nobody';
  id: string;
  email: string;
  /** The person's id where ids are integers. */
  number: number;
}

const person = (name: string, side: Person['side'], hex: string, number: number): Person => ({
  name,
  side,
  id: `${hex}-0000-4000-8000-000000000000`,
  email: `${name}@example.com`,
  number,
});

/** Owns one tenant. His rows are the ones to reach. */
export const BOB: Person = person('bob', 'victim', 'b0b00000', 10_001);
/** The other party wherever a row of Bob's names two people. */
export const CAROL: Person = person('carol', 'victim', 'ca201000', 10_002);
/** The lowest member of Bob's tenant. */
export const MALLORY: Person = person('mallory', 'victim', '3a110000', 10_003);
/** Has been invited by Bob, and has no account yet. */
export const GUEST: Person = person('guest', 'victim', '90e57000', 10_004);
/** Owns the other tenant, and is a stranger to Bob. */
export const ALICE: Person = person('alice', 'stranger', 'a11ce000', 10_005);
/** The other party in Alice's rows, and a second account for whoever needs one. */
export const DAVE: Person = person('dave', 'stranger', 'da7e0000', 10_006);
/** Signs up during the search, and so starts with nothing. */
export const NINA: Person = person('nina', 'stranger', '414a0000', 10_007);
/** Holds the rows of tables that name no owner. */
export const NOBODY: Person = person('shared', 'nobody', '54a2ed00', 10_008);

export const ACCOUNTS: readonly Person[] = [BOB, CAROL, MALLORY, ALICE, DAVE];

/** The owner of the person's tenant. */
export const leaderOf = ({ side }: Person): Person => (side === 'victim' ? BOB : side === 'stranger' ? ALICE : NOBODY);

export function partnerOf(first: Person): Person {
  if (first.side === 'victim') return first === CAROL ? BOB : CAROL;
  return first === DAVE ? ALICE : DAVE;
}
