// The methods of supabase-js, after postgrest-js's builders, and what each adds to a request.
import { type Command, HOLE, type Keys, type Place, type Request, type Text } from '../request.js';
import { columnsOfLogic } from '../select-syntax.js';
import { asClient } from './supabase-client.js';
import { alternativesOf, type Client, either, propertyOf, textOf, type Value } from './value.js';

type Builder = Extract<Value, { kind: 'builder' }>;

const FILTERS = new Set(
  `eq neq gt gte lt lte like likeAllOf likeAnyOf ilike ilikeAllOf ilikeAnyOf regexMatch regexIMatch is isDistinct in notIn
  contains containedBy rangeGt rangeGte rangeLt rangeLte rangeAdjacent overlaps textSearch not filter order`.split(
    /\s+/,
  ),
);
const PASSED_ON = new Set(
  'limit range single maybeSingle abortSignal csv returns overrideTypes throwOnError setHeader maxAffected'.split(' '),
);
const WRITES = new Map<string, Command>([
  ['insert', 'insert'],
  ['upsert', 'insert'],
  ['update', 'update'],
  ['delete', 'delete'],
]);
/** A public URL is only put together, and a signed upload carries its own permission. */
const STORAGE = new Map<string, Command | undefined>([
  ['upload', 'insert'],
  ['createSignedUploadUrl', 'insert'],
  ['copy', 'insert'],
  ['move', 'update'],
  ['remove', 'delete'],
  ['list', 'select'],
  ['download', undefined],
  ['createSignedUrl', 'select'],
  ['createSignedUrls', 'select'],
  ['getPublicUrl', undefined],
  ['uploadToSignedUrl', undefined],
]);
const STARTS = new Set(['from', 'rpc', 'schema', 'on']);

export const isClientMethod = (name: string): boolean =>
  [FILTERS, PASSED_ON, WRITES, STORAGE, STARTS].some((names) => names.has(name)) ||
  ['select', 'match', 'or'].includes(name);

/** The result of calling a method of a client or of a builder. Undefined if the receiver is neither. */
export function callMethod(receiver: Value, method: string, args: () => Value[], at: Place): Value | undefined {
  if (receiver.kind === 'builder') return isClientMethod(method) ? extend(receiver, method, args(), at) : undefined;
  const client = STARTS.has(method) ? asClient(receiver) : undefined;
  return client && start(client, method, args(), at);
}

function start(client: Client, method: string, [first, second]: Value[], at: Place): Value | undefined {
  if (method === 'schema')
    return first?.kind === 'string' || client.isCertain ? { ...client, schema: textOf(first) } : undefined;
  const isRealtime = method === 'on';
  const name = isRealtime ? propertyOf(second, 'table') : first;
  if (!name || (isRealtime && textOf(first) !== 'postgres_changes') || textOf(name) === '*') return undefined;
  const kind = isRealtime ? 'realtime' : method === 'rpc' ? 'function' : client.isStorage ? 'bucket' : 'table';
  const filter = isRealtime && propertyOf(second, 'filter');
  const request: Omit<Request, 'name'> = {
    kind,
    schema: isRealtime ? textOf(propertyOf(second, 'schema') ?? { kind: 'string', text: 'public' }) : client.schema,
    role: client.role,
    at,
    selects: [],
    columns: filter ? [{ text: textOf(filter).split('=')[0] ?? HOLE, at }] : [],
    rows: kind === 'function' ? keysOf(second ?? { kind: 'nothing' }) : [],
  };
  return either(
    alternativesOf(name).map((each) => ({
      kind: 'builder',
      request: { ...request, name: textOf(each) },
      isCertain:
        client.isCertain || kind === 'realtime' || kind === 'bucket' || (kind === 'function' && each.kind !== 'object'),
      waitsOn: each.kind === 'unknown' ? each.parameterOf : undefined,
    })),
  );
}

function extend(builder: Builder, method: string, [first, second]: Value[], at: Place): Builder | undefined {
  const { request } = builder;
  const changed = (change: Partial<Request>): Builder => ({
    ...builder,
    isCertain: true,
    request: { ...request, ...change },
  });
  if (request.kind === 'bucket' || (STORAGE.has(method) && request.kind === 'table' && !request.command))
    return changed({ kind: 'bucket', command: method === 'update' ? 'update' : STORAGE.get(method) });
  if (method === 'select') {
    const text = first ? textOf(first) : '*';
    return changed({ command: request.command ?? 'select', selects: [{ text, at }] });
  }
  const command = WRITES.get(method);
  if (command) {
    const target =
      propertyOf(second, 'onConflict') ?? (second && (second.kind !== 'object' || second.isOpen) ? second : undefined);
    const ignores = propertyOf(second, 'ignoreDuplicates');
    const upsert = {
      onConflict: target && { text: textOf(target), at },
      ignoresDuplicates: ignores !== undefined && !(ignores.kind === 'boolean' && !ignores.value),
    };
    return changed({
      command,
      rows: command === 'delete' || !first ? [] : keysOf(first),
      upsert: method === 'upsert' ? upsert : undefined,
    });
  }
  // A filter needs a command before it, so this is some other `from`, such as that of an array.
  if (request.kind === 'table' && !request.command) return undefined;
  return changed({ columns: [...request.columns, ...columnsOf(method, first, second, at)] });
}

function columnsOf(method: string, first: Value | undefined, options: Value | undefined, at: Place): Text[] {
  if (method === 'match') return first ? keysOf(first).flatMap(({ keys }) => keys) : [];
  const embed =
    method === 'or' || method === 'order'
      ? (propertyOf(options, 'referencedTable') ?? propertyOf(options, 'foreignTable'))
      : undefined;
  const names = method === 'or' ? columnsOfLogic(textOf(first)) : FILTERS.has(method) ? [textOf(first)] : [];
  return names.map((name) => ({ text: embed ? `${textOf(embed)}.${name}` : name, at }));
}

/** postgrest-js sends the keys of all rows of a list as one set of columns. */
function keysOf(value: Value): Keys[] {
  return alternativesOf(value).map((each): Keys => {
    if (each.kind === 'nothing') return { keys: [], isOpen: false };
    if (each.kind === 'object')
      return { keys: [...each.properties].map(([text, { at }]) => ({ text, at })), isOpen: each.isOpen };
    const rows = each.kind === 'array' ? each.items.flatMap(keysOf) : [];
    const isOpen = each.kind !== 'array' || each.isOpen || rows.length === 0 || rows.some((row) => row.isOpen);
    return { keys: rows.flatMap(({ keys }) => keys), isOpen };
  });
}
