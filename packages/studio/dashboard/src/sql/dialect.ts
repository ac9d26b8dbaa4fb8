import { PostgreSQL, SQLDialect } from '@codemirror/lang-sql';

/** The stock list has every word of the SQL standard, so that `id`, `name` and `public` would look like keywords. */
const KEYWORDS = `add after all alter always and any as asc before begin between by cascade case cast check column comment
  commit concurrently conflict constraint create cross declare default deferrable deferred definer delete desc disable
  distinct do drop each else elsif enable end enum except exception execute exists extension for force foreign from full
  function generated grant group having identity if immutable in index initially inner insert instead intersect into invoker
  is join key language lateral left like limit local loop maintain materialized no not nothing notice of offset on only or order outer
  over owner partition perform permissive policy primary privileges procedure raise references rename replace restrict
  restrictive return returning returns revoke right rollback row level schema security select sequence set setof stable stored
  strict table then to trigger truncate type union unique update usage using valid validate values view volatile when where
  with without`;

const TYPES = `bigint bigserial bit boolean bool bytea char character cidr citext date decimal double float float4 float8
  inet int int2 int4 int8 integer interval json jsonb money numeric precision real serial smallint text time timestamp
  timestamptz tsvector uuid varchar varying vector void zone`;

const words = (text: string): string => text.replace(/\s+/g, ' ');

export const postgres: SQLDialect = SQLDialect.define({
  ...PostgreSQL.spec,
  keywords: words(KEYWORDS),
  types: words(TYPES),
  // A dollar-quoted string in a migration is nearly always a function's body, which reads better as code.
  doubleDollarQuotedStrings: false,
});
