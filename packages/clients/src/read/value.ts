import type { Function as FunctionNode } from '@babel/types';
import { type ClientRole, HOLE, type Place, type Request } from '../request.js';

/** The arguments of the calls that are being followed. */
export type Frames = ReadonlyMap<FunctionNode, readonly Value[]>;

export interface Client {
  kind: 'client';
  role: ClientRole;
  schema: string;
  /** It was traced to supabase-js, and not only used as a client is. */
  isCertain: boolean;
  isStorage?: boolean;
}

export interface Property {
  at: Place;
  value(): Value;
}

/** What an expression can be, as far as the code tells without being run. */
export type Value =
  | { kind: 'string'; text: string; words?: string[] }
  | { kind: 'object'; properties: ReadonlyMap<string, Property>; isOpen: boolean }
  | { kind: 'array'; items: Value[]; isOpen: boolean }
  | { kind: 'boolean'; value: boolean }
  | { kind: 'nothing' }
  | { kind: 'function'; node: FunctionNode; file: string; frames: Frames }
  | { kind: 'module'; path: string }
  /** Something from a package, or a global, by the names that lead to it. */
  | { kind: 'external'; specifier: string; words: string[] }
  | Client
  /** `waitsOn` is the function whose argument would give the request its name. */
  | { kind: 'builder'; request: Request; isCertain: boolean; waitsOn?: FunctionNode }
  | { kind: 'either'; values: Value[] }
  /** `words` are the names met on the way to it, such as an environment variable's. */
  | { kind: 'unknown'; words: string[]; parameterOf?: FunctionNode };

const MAX_ALTERNATIVES = 12;

export const unknown = (...words: string[]): Value => ({ kind: 'unknown', words });

export const alternativesOf = (value: Value): Value[] => (value.kind === 'either' ? value.values : [value]);

/** `null` and `undefined` are left out, since code checks for them before it goes on. */
export function either(values: readonly Value[]): Value {
  const all = [...new Set(values.flatMap(alternativesOf))].filter(({ kind }) => kind !== 'nothing');
  if (all.length > MAX_ALTERNATIVES) return unknown();
  return all.length > 1 ? { kind: 'either', values: all } : (all[0] ?? { kind: 'nothing' });
}

export const mapValue = (value: Value, change: (each: Value) => Value): Value =>
  either(alternativesOf(value).map(change));

/** A value as text. One that can be several things is a hole, since which of them goes with which table is not known. */
export const textOf = (value: Value | undefined): string => (value?.kind === 'string' ? value.text : HOLE);

export const propertyOf = (value: Value | undefined, key: string): Value | undefined =>
  value?.kind === 'object' ? value.properties.get(key)?.value() : undefined;

export const wordsOf = (value: Value): string[] =>
  alternativesOf(value).flatMap((each) =>
    each.kind === 'string' ? [each.text, ...(each.words ?? [])] : 'words' in each ? (each.words ?? []) : [],
  );
