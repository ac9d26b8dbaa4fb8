export type RiskLevel = 0 | 1 | 2 | 3 | 4 | 5;

export const RISK_LEVELS = ['none', 'low', 'moderate', 'stalls writes', 'destructive', 'irreversible'] as const;

/** From this level on, a step loses data. */
export const DESTRUCTIVE_LEVEL: RiskLevel = 4;

/** At this level no copy is kept. */
export const IRREVERSIBLE_LEVEL: RiskLevel = 5;

export const DEFAULT_RISK_BUDGET: RiskLevel = 3;

export const RISK_REASONS = {
  CREATES_OBJECT: [0, 'creates an object that nothing uses yet'],
  METADATA_ONLY: [0, 'changes neither data nor behaviour'],
  ADDS_COLUMN: [1, 'adds a column under a brief lock'],
  ADDS_ENUM_LABEL: [1, 'adds an enum label'],
  ALTERS_OBJECT: [1, 'changes the catalog under a brief lock'],
  BUILDS_INDEX_CONCURRENTLY: [1, 'builds an index while writes go on'],
  INSERTS_ROWS: [1, 'adds rows'],
  VALIDATES_CONSTRAINT: [1, 'checks the existing rows while writes go on'],
  ADDS_CONSTRAINT: [2, 'rejects writes that were accepted before'],
  BATCHED_BACKFILL: [2, 'updates rows in batches'],
  CHANGES_POLICY: [2, 'changes who can reach which rows'],
  CHANGES_PRIVILEGES: [2, 'changes what a role may do'],
  CHANGES_REPLICATION: [2, 'changes what subscribers receive'],
  CHANGES_TRIGGER: [2, 'changes what happens on a write'],
  DETACHES_PARTITION: [2, "takes a partition's rows out of its parent"],
  DISABLES_RLS: [2, 'turns row-level security off'],
  DROPS_CONSTRAINT: [2, 'accepts writes that were rejected before'],
  DROPS_INDEX: [2, 'drops an index that queries may rely on'],
  DROPS_OBJECT: [2, 'drops an object that holds no data of its own'],
  MAY_FAIL_ON_ROWS: [2, 'fails if existing rows do not fit'],
  RECREATES_DEPENDANT: [2, 'drops and recreates an object that is in the way'],
  RENAMES_OBJECT: [2, 'breaks clients that use the old name'],
  REPLACES_DEFINITION: [2, 'changes what a view, function or extension does'],
  UNKNOWN_EFFECT: [2, 'runs SQL whose effect is not known'],
  BUILDS_INDEX_BLOCKING: [3, 'blocks writes while it builds an index'],
  REWRITES_TABLE: [3, 'blocks reads and writes while it rewrites the table'],
  SCANS_TABLE: [3, 'blocks writes while it checks every row'],
  UPDATES_ROWS: [3, 'locks the rows that it changes until it commits'],
  DROPS_COLUMN: [4, 'drops a column with its values'],
  DROPS_SEQUENCE: [4, 'drops a sequence with its position'],
  DROPS_TABLE: [4, 'drops a table with its rows'],
  NARROWS_TYPE: [4, 'converts values to a type that may not hold them exactly'],
  TRUNCATES_TABLE: [4, 'removes every row of a table'],
  DELETES_ROWS: [5, 'deletes rows and keeps no copy'],
  DROPS_EXTENSION: [5, 'drops an extension with any data that it holds'],
  LOSES_DATA: [5, 'loses data of which no copy is kept'],
  RESTARTS_SEQUENCE: [5, 'moves a sequence back over values that it has given out'],
  UNSUPPORTED_CHANGE: [5, 'is a change that sbt cannot make'],
} as const satisfies Record<string, readonly [RiskLevel, string]>;

export type RiskCode = keyof typeof RISK_REASONS;
