import type { Column, Constraint, Table } from '@sbtools/schema';
import type { Expression, Name, TypeText } from './expression.js';

/** The clauses of CREATE or ALTER SEQUENCE. `null` is NO MINVALUE or NO MAXVALUE. */
export interface SequenceClauses {
  type?: TypeText;
  start?: string;
  increment?: string;
  min?: string | null;
  max?: string | null;
  cache?: string;
  cycle?: boolean;
  restart?: boolean;
  sequenceName?: Name;
  ownedBy?: { table: Name; column: string } | null;
}

export interface IdentityClause {
  generation: 'always' | 'by_default';
  sequence: SequenceClauses;
}

/** What PostgreSQL 18 lets a NOT NULL constraint say. */
export interface NotNullClauses {
  name?: string;
  notValid?: boolean;
  noInherit?: boolean;
}

export interface ColumnDefinition {
  name: string;
  /** The integer type for a serial column. Empty where a partition or a typed table only adds options. */
  type: TypeText;
  serial?: boolean;
  /** NOT NULL is written. A primary key is among the constraints instead. */
  notNull?: boolean;
  /** Its name and NO INHERIT, where either is written. */
  notNullClauses?: NotNullClauses;
  default?: Expression;
  identity?: IdentityClause;
  generated?: Expression;
  /** The generated column is not STORED. */
  virtual?: boolean;
  collation?: string;
  storage?: Column['storage'];
  compression?: string;
}

/** A key of an index, an exclusion constraint or a partitioning: a column or an expression. */
export interface IndexKey {
  column?: string;
  expression?: Expression;
  /** What PostgreSQL calls it when it makes up a name. */
  label: string;
  /** SQL that follows it: collation, operator class, order, and an exclusion's `WITH operator`. */
  suffix?: string;
}

export interface ConstraintDefinition {
  type: Constraint['type'];
  name?: string;
  /** The key. Empty for a check, an exclusion and USING INDEX. */
  columns: string[];
  /** A check's condition, or an exclusion's WHERE. */
  expression?: Expression;
  /** No `columns` means the primary key. */
  references?: { table: Name; columns: string[] };
  keys?: IndexKey[];
  method?: string;
  include?: string[];
  nullsNotDistinct?: boolean;
  usingIndex?: string;
  /** Also for NOT ENFORCED. */
  notValid?: boolean;
  notEnforced?: boolean;
  /** Its last column is a period: WITHOUT OVERLAPS, or PERIOD in a foreign key. */
  temporal?: boolean;
  noInherit?: boolean;
  /** SQL that ends the definition: MATCH, ON UPDATE, ON DELETE and DEFERRABLE. */
  suffix?: string;
}

export interface LikeClause {
  like: Name;
  /** Lower case, with ALL spelled out: `defaults`, `indexes`. */
  including: string[];
}

/** CREATE TABLE in all its forms, and SELECT INTO. */
export interface CreateTable {
  kind: 'createTable';
  table: Name;
  ifNotExists?: boolean;
  temporary?: boolean;
  dropOnCommit?: boolean;
  unlogged?: boolean;
  columns: (ColumnDefinition | LikeClause)[];
  /** NOT NULL as a table constraint. */
  notNulls?: (NotNullClauses & { column: string })[];
  /** Those written on columns too. */
  constraints: ConstraintDefinition[];
  query?: Expression;
  columnNames?: string[];
  withNoData?: boolean;
  partitionBy?: { strategy: string; keys: IndexKey[] };
  partitionOf?: { table: Name; bound: string };
  inherits?: Name[];
  ofType?: TypeText;
  options?: Record<string, string>;
  accessMethod?: string;
  tablespace?: string;
  foreignServer?: string;
}

export type TableAction =
  | { action: 'addColumn'; column: ColumnDefinition; constraints: ConstraintDefinition[]; ifNotExists?: boolean }
  | { action: 'dropColumn'; column: string; ifColumnExists?: boolean; cascade?: boolean }
  | { action: 'setType'; column: string; type: TypeText; collation?: string; using?: Expression }
  /** No `default` is DROP DEFAULT. */
  | { action: 'setDefault'; column: string; default?: Expression }
  /** Also ADD CONSTRAINT … NOT NULL. */
  | ({ action: 'setNotNull'; column: string } & NotNullClauses)
  | { action: 'dropNotNull'; column: string }
  | { action: 'addIdentity'; column: string; identity: IdentityClause }
  | { action: 'setIdentity'; column: string; generation?: IdentityClause['generation']; sequence: SequenceClauses }
  | { action: 'dropIdentity'; column: string; ifPresent?: boolean }
  | { action: 'setExpression'; column: string; expression: Expression }
  | { action: 'dropExpression'; column: string; ifPresent?: boolean }
  | { action: 'setStatistics'; column: string; statistics?: number }
  | { action: 'setStorage'; column: string; storage?: Column['storage'] }
  | { action: 'setCompression'; column: string; compression?: string }
  | { action: 'setColumnOptions'; column: string; set?: Record<string, string>; reset?: string[] }
  | { action: 'addConstraint'; constraint: ConstraintDefinition }
  | { action: 'dropConstraint'; name: string; ifConstraintExists?: boolean; cascade?: boolean }
  | { action: 'validateConstraint'; name: string }
  /** What is absent stays as it is. */
  | {
      action: 'alterConstraint';
      name: string;
      deferrable?: boolean;
      initiallyDeferred?: boolean;
      enforced?: boolean;
      inherits?: boolean;
    }
  | { action: 'setRls'; enabled: boolean }
  | { action: 'forceRls'; forced: boolean }
  /** No `name` is USER, or with `all` also the internal triggers, which enforce foreign keys. */
  | { action: 'setTriggerFiring'; name?: string; all?: boolean; firing: 'enabled' | 'disabled' | 'replica' | 'always' }
  | { action: 'setOwner'; owner: string }
  | { action: 'setOptions'; set?: Record<string, string>; reset?: string[]; replace?: boolean }
  | { action: 'setLogged'; logged: boolean }
  | { action: 'setAccessMethod'; method?: string }
  | { action: 'setTablespace'; tablespace: string }
  | { action: 'clusterOn'; index?: string }
  | { action: 'setReplicaIdentity'; identity?: Table['replicaIdentity'] }
  /** For ALTER INDEX, `partition` is an index and `bound` is empty. */
  | { action: 'attachPartition'; partition: Name; bound: string }
  | { action: 'detachPartition'; partition: Name; concurrently?: boolean; finalize?: boolean }
  | { action: 'inherit'; parent: Name }
  | { action: 'noInherit'; parent: Name }
  | { action: 'setOfType'; type?: TypeText }
  /** One that leaves the schema as it is, by the parser's name for it: `EnableRule`. */
  | { action: 'other'; subtype: string };

/** One action of an ALTER. Those of one statement come in the order in which PostgreSQL carries them out. */
export type AlterTable = TableAction & {
  kind: 'alterTable';
  table: Name;
  /** The word after ALTER. `table` fits any relation, and `type` is a composite type. */
  target: 'table' | 'view' | 'materializedView' | 'index' | 'sequence' | 'type';
  ifExists?: boolean;
  only?: boolean;
};

export interface CreateIndex {
  kind: 'createIndex';
  table: Name;
  name?: string;
  method: string;
  keys: IndexKey[];
  include?: string[];
  where?: Expression;
  unique?: boolean;
  nullsNotDistinct?: boolean;
  options?: Record<string, string>;
  concurrently?: boolean;
  ifNotExists?: boolean;
  only?: boolean;
}

export interface CreateView {
  kind: 'createView';
  view: Name;
  query: Expression;
  columnNames?: string[];
  /** WITH CHECK OPTION is here as `check_option`. */
  options?: Record<string, string>;
  materialized?: boolean;
  withNoData?: boolean;
  orReplace?: boolean;
  ifNotExists?: boolean;
  temporary?: boolean;
}

export type TableChange =
  | CreateTable
  | AlterTable
  | CreateIndex
  | CreateView
  | {
      kind: 'createSequence';
      sequence: Name;
      clauses: SequenceClauses;
      ifNotExists?: boolean;
      temporary?: boolean;
      unlogged?: boolean;
    }
  | { kind: 'alterSequence'; sequence: Name; clauses: SequenceClauses; ifExists?: boolean };
