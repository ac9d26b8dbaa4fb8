// The keys of sbt's advisory locks, which PostgreSQL keeps apart for each database.

/** "sbt" in ASCII. */
export const LOCK_CLASS = 0x736274;

/** Exclusive for a runner on the database, and shared by runners on single schemas of a fleet. */
export const RUNNER_LOCK = 1;
export const SET_UP_LOCK = 2;
/** Held by a tenant whose migrations change something outside its schema. */
export const SHARED_OBJECTS_LOCK = 3;

/** The second key is the schema's oid. */
export const SCHEMA_LOCK_CLASS: number = LOCK_CLASS + 1;

/** The second key is the token in the names of an online operation's temporary objects. */
export const TOKEN_LOCK_CLASS: number = LOCK_CLASS + 2;
