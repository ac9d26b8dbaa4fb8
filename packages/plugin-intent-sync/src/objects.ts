import type { SchemaGraph } from '@sbtools/schema';
import type { IntentGraphData, SyncObjectType } from '@sbtools/sdk';

/** The intent graph's lists of scored objects. */
export type NodeLists = Pick<IntentGraphData, 'entities' | 'policies' | 'functions' | 'views' | 'triggers'>;
export type IntentNode = NodeLists[keyof NodeLists][number];

export const OBJECT_TYPES = {
  entity: { inSchema: 'tables', inIntent: 'entities', noun: 'table', nouns: 'Tables' },
  policy: { inSchema: 'policies', inIntent: 'policies', noun: 'policy', nouns: 'Policies' },
  function: { inSchema: 'functions', inIntent: 'functions', noun: 'function', nouns: 'Functions' },
  view: { inSchema: 'views', inIntent: 'views', noun: 'view', nouns: 'Views' },
  trigger: { inSchema: 'triggers', inIntent: 'triggers', noun: 'trigger', nouns: 'Triggers' },
} as const satisfies Record<
  SyncObjectType,
  { inSchema: keyof SchemaGraph; inIntent: keyof NodeLists; noun: string; nouns: string }
>;

export type ObjectOf<Type extends SyncObjectType> = SchemaGraph[(typeof OBJECT_TYPES)[Type]['inSchema']][number];

export const TYPE_NAMES = Object.keys(OBJECT_TYPES) as SyncObjectType[];

/** What PostgreSQL copies to each partition, and what an extension brings, is no one's intent. */
export function objectsOf<Type extends SyncObjectType>(graph: SchemaGraph, type: Type): ObjectOf<Type>[] {
  const objects: ObjectOf<Type>[] = graph[OBJECT_TYPES[type].inSchema];
  return objects.filter(
    (object) => !('inherited' in object && object.inherited) && !('extension' in object && object.extension),
  );
}

/** A policy and a trigger of one table can share an id. */
export const keyOf = (type: SyncObjectType, id: string): string => `${type}:${id}`;
