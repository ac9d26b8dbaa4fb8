import type { Table, View } from '@sbtools/schema';
import type { Privileges } from '@sbtools/schema/access';
import type { Catalog } from '@sbtools/sql/fold';
import type { Command, Place, Request } from '../request.js';

export type Relation = Table | View;

/** The schema at one point of the history, as the API sees it. */
export interface Api {
  catalog: Catalog;
  hasBucket(id: string): boolean;
  /** The migration that dropped or renamed an object, even one that none had made. */
  removedBy(id: string): string | undefined;
  /** Of the roles that users act as. */
  users: Privileges[];
  service: Privileges;
}

/** Why a request fails, or silently does nothing. */
export interface Problem {
  code: string;
  objectId: string;
  at: Place;
  /** What is wrong, to follow "This call". */
  what: string;
  fix: string;
  /** The rest of the request could not be checked. */
  isBlocking?: boolean;
  /** Such things are often made in Supabase's dashboard, where the migrations do not show them. */
  mayBeByHand?: boolean;
  /** It holds only if the client, whose key was not traced, is a user's. */
  ifUser?: boolean;
}

export interface Use {
  objectId: string;
  command?: Command | 'call' | 'subscribe';
  at: Place;
  /** The object is among what `*` selects. */
  viaStar?: boolean;
}

/** Gathers what one request uses, and what is wrong with it. */
export class RequestCheck {
  readonly problems: Problem[] = [];
  readonly uses: Use[] = [];

  constructor(
    readonly request: Request,
    readonly api: Api,
  ) {}

  report(problem: Omit<Problem, 'at'>, at: Place = this.request.at): undefined {
    this.problems.push({ ...problem, at });
  }
}

export const isTable = (relation: Relation): relation is Table => 'constraints' in relation;

export const relationNamed = ({ catalog }: Api, schema: string, name: string): Relation | undefined =>
  catalog.table({ schema, name }) ?? catalog.view({ schema, name });
