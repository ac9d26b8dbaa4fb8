import type { Argument, DefaultPrivilege, PolicyCommand, Publication, Routine, Trigger } from '@sbtools/schema';
import type { Expression, Name, TypeText, Uses } from './expression.js';
import type { ColumnDefinition, ConstraintDefinition } from './table-changes.js';

/** What DROP, RENAME, SET SCHEMA, OWNER TO, COMMENT and GRANT name. */
export type ObjectRef =
  | (Name & { type: 'table' | 'view' | 'materializedView' | 'index' | 'sequence' | 'type' | 'domain' })
  /** Also procedures and aggregates. `args` are the input types, absent when no list is written. */
  | (Name & { type: 'function'; args?: TypeText[] })
  /** For `domainConstraint`, and for a `column` of a composite type, `table` is the type. */
  | { type: 'column' | 'constraint' | 'domainConstraint' | 'policy' | 'trigger'; table: Name; name: string }
  | { type: 'schema' | 'extension' | 'publication' | 'role' | 'database'; name: string }
  /** `kind` is as DROP names it (`EVENT TRIGGER`), and `name` is the SQL that follows it. */
  | { type: 'other'; kind: string; name: string };

/** The clauses that CREATE and ALTER FUNCTION share. */
export interface RoutineClauses extends Partial<Pick<Routine, 'security' | 'volatility' | 'strict' | 'leakproof'>> {
  parallel?: 'safe' | 'restricted' | 'unsafe';
  /** In order. No `value` is RESET, of everything when `name` is `all`. */
  settings?: { name: string; value?: string; fromCurrent?: boolean }[];
}

export interface CreateFunction extends RoutineClauses {
  kind: 'createFunction';
  function: Name;
  routineKind: Routine['kind'];
  args: Argument[];
  /** Absent when the output arguments decide it. */
  returns?: TypeText;
  returnsSet?: boolean;
  language: string;
  body: string;
  /** `BEGIN ATOMIC` or `RETURN`, which binds the body now. */
  standardBody?: Expression;
  orReplace?: boolean;
}

export interface CreateTrigger
  extends Pick<Trigger, 'name' | 'timing' | 'events' | 'columns' | 'level' | 'isConstraint'> {
  kind: 'createTrigger';
  table: Name;
  function: Name;
  functionArguments?: string[];
  when?: Expression;
  /** SQL between the table and FOR EACH: DEFERRABLE and REFERENCING. */
  clauses?: string;
  orReplace?: boolean;
}

interface PolicyClauses {
  table: Name;
  name: string;
  using?: Expression;
  withCheck?: Expression;
}

export interface Privilege {
  /** Upper case. `ALL` is not spelled out. */
  name: string;
  columns?: string[];
}

interface GrantClauses {
  revoke?: boolean;
  privileges: Privilege[];
  /** `public`, `current_user` and `session_user` stand for the keywords, here and wherever a role is named. */
  roles: string[];
  /** WITH GRANT OPTION, or in a revoke GRANT OPTION FOR. */
  grantOption?: boolean;
}

export interface GrantChange extends GrantClauses {
  kind: 'grant';
  objects: ObjectRef[];
  allIn?: { schemas: string[]; of: 'tables' | 'sequences' | 'functions' | 'procedures' | 'routines' };
}

export interface DefaultPrivilegesChange extends GrantClauses {
  kind: 'defaultPrivileges';
  on: DefaultPrivilege['on'];
  forRoles?: string[];
  schemas?: string[];
}

export interface RoleAttributes {
  superuser?: boolean;
  bypassRls?: boolean;
  inherit?: boolean;
  login?: boolean;
}

export interface PublicationClauses {
  name: string;
  tables: { table: Name; only?: boolean; columns?: string[]; where?: Expression }[];
  schemas: string[];
  publish?: Publication['publish'];
  viaRoot?: boolean;
}

export type DomainAction =
  | { action: 'setDefault'; default?: Expression }
  | { action: 'setNotNull' }
  | { action: 'dropNotNull' }
  | { action: 'addConstraint'; constraint: ConstraintDefinition }
  | { action: 'dropConstraint'; name: string; ifExists?: boolean }
  | { action: 'validateConstraint'; name: string };

export type TypeDefinition =
  | { form: 'enum'; labels: string[] }
  | { form: 'composite'; attributes: ColumnDefinition[] }
  | { form: 'domain'; base: ColumnDefinition; constraints: ConstraintDefinition[] }
  | { form: 'range'; subtype: TypeText; options?: Record<string, string> };

export type ObjectChange =
  | { kind: 'createSchema'; name: string; owner?: string; ifNotExists?: boolean }
  | { kind: 'createExtension'; name: string; schema?: string; version?: string; ifNotExists?: boolean }
  | { kind: 'updateExtension'; name: string; version?: string }
  | ({ kind: 'createType'; type: Name } & TypeDefinition)
  | { kind: 'addEnumLabel'; type: Name; label: string; before?: string; after?: string; ifNotExists?: boolean }
  | { kind: 'renameEnumLabel'; type: Name; label: string; to: string }
  | ({ kind: 'alterDomain'; type: Name } & DomainAction)
  | CreateFunction
  | ({ kind: 'alterFunction'; function: Name; args?: TypeText[] } & RoutineClauses)
  | CreateTrigger
  | ({ kind: 'createPolicy'; command: PolicyCommand; permissive: boolean; roles: string[] } & PolicyClauses)
  | ({ kind: 'alterPolicy'; roles?: string[] } & PolicyClauses)
  | GrantChange
  | DefaultPrivilegesChange
  | { kind: 'createRole'; name: string; attributes: RoleAttributes }
  | { kind: 'alterRole'; name: string; attributes: RoleAttributes }
  | { kind: 'grantRole'; roles: string[]; members: string[]; revoke?: boolean; inherit?: boolean; optionOnly?: boolean }
  | { kind: 'reassignOwned'; roles: string[]; to: string }
  | { kind: 'dropOwned'; roles: string[]; cascade?: boolean }
  | ({ kind: 'createPublication'; allTables?: boolean } & PublicationClauses)
  | ({ kind: 'alterPublication'; mode: 'add' | 'drop' | 'set' | 'options' } & PublicationClauses)
  /** An object that the graph keeps only as text. `table` is the one that a rule or statistics object is on. */
  | {
      kind: 'createOther';
      objectKind: string;
      identity: string;
      definition: string;
      table?: Name;
      uses?: Uses;
      onEvent?: string;
      tags?: string[];
    }
  /** One for each object of a DROP. `together` lists them all, when there are several. */
  | {
      kind: 'drop';
      object: ObjectRef;
      together?: ObjectRef[];
      ifExists?: boolean;
      cascade?: boolean;
      concurrently?: boolean;
    }
  | { kind: 'rename'; object: ObjectRef; to: string; ifExists?: boolean }
  | { kind: 'setSchema'; object: ObjectRef; to: string; ifExists?: boolean }
  /** Relations change owner through `alterTable`. */
  | { kind: 'setOwner'; object: ObjectRef; owner: string }
  | { kind: 'comment'; object: ObjectRef; comment?: string };
