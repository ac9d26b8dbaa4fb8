import { givenAgain as givenDatabase } from '../apply/support.js';

export const DESTRUCTIVE = { allowDestructive: true, maxRisk: 5 };

/** A database with these migrations applied, where later ones may destroy data. */
export async function given(...applied: string[]) {
  const database = await givenDatabase(...applied);
  return {
    ...database,
    apply: (pending: string[], options = {}) => database.apply(pending, { ...DESTRUCTIVE, ...options }),
  };
}
