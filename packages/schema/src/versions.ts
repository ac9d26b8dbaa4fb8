/** The major versions that sbt is tested on, and the one that it assumes when nothing names the server's. */
export const POSTGRES_VERSIONS = { oldest: 15, newest: 18, assumed: 17 } as const;

/** The first major version that has each feature. Code asks `supports` instead of comparing version numbers. */
const INTRODUCED_IN = {
  /** Column lists, row filters and whole schemas in a publication. */
  publicationFilters: 15,
  /** PUBLIC may no longer create objects in the `public` schema. */
  restrictedPublicSchema: 15,
  securityInvokerViews: 15,
  /** Each role membership says whether it is inherited. Before, the member's INHERIT attribute did. */
  membershipInheritOption: 16,
  setStorageDefault: 16,
  /** A view of one table is printed without the table's name on its columns. */
  unqualifiedViewColumns: 16,
  maintainPrivilege: 17,
  /** A label added to an enum can be used at once if the same transaction created the enum. */
  newEnumLabelInSameTransaction: 17,
  /** Partitions share their parent's identity columns. */
  partitionIdentity: 17,
  /** ALTER COLUMN … SET EXPRESSION. */
  setExpression: 17,
  notEnforcedConstraints: 18,
  /** NOT NULL is a constraint with a name, and can be NOT VALID or NO INHERIT. */
  notNullConstraints: 18,
  notValidForeignKeyOnPartitioned: 18,
  publishGeneratedColumns: 18,
  /** WITHOUT OVERLAPS in a key, and PERIOD in a foreign key. */
  temporalKeys: 18,
  /** A generated column can be VIRTUAL, and is so unless it says STORED. */
  virtualColumns: 18,
} as const;

export type PostgresFeature = keyof typeof INTRODUCED_IN;

export const introducedIn = (feature: PostgresFeature): number => INTRODUCED_IN[feature];

/** An unknown version is taken to be the assumed one. */
export const supports = (version: number | undefined, feature: PostgresFeature): boolean =>
  (version ?? POSTGRES_VERSIONS.assumed) >= INTRODUCED_IN[feature];

/** The warning for a server that may have features which sbt cannot see. */
export function newerVersionWarning(version: number | undefined): string | undefined {
  const { newest } = POSTGRES_VERSIONS;
  if (version === undefined || version <= newest) return undefined;
  return `PostgreSQL ${version} is newer than this sbt, which knows versions up to ${newest}. Features added since then are not compared, kept or restored; upgrade sbt.`;
}
