const FIELD = /[(,](?:"((?:[^"\\]|""|\\.)*)"|([^,)]*))/gsy;

/** The fields of a row as PostgreSQL prints it: `(1,"a b",)`. */
export const parseRecord = (text: string): (string | null)[] =>
  [...text.matchAll(FIELD)].map(([, quoted, bare]) => quoted?.replace(/["\\](.)/gs, '$1') ?? (bare || null));
