import type { Node } from '@babel/types';
import { type Calls, HOLE, type Place, type Request } from '../request.js';
import { parsePath, parseSelect, type SelectItem } from '../select-syntax.js';
import { Evaluator, type Modules, placeOf } from './evaluator.js';
import type { Located, Module } from './module.js';
import { isClientMethod } from './query-builder.js';
import { type Call, isCall, isMember, keyOf, unwrapped } from './scopes.js';
import { alternativesOf, type Frames } from './value.js';

export interface FileCalls extends Calls {
  /** Its functions that take the name of a table or function as an argument. */
  wrappers: string[];
}

function methodOf({ callee }: Call): string | undefined {
  const node = unwrapped(callee);
  return isMember(node) ? keyOf(node.property, node.computed) : node.type === 'Identifier' ? node.name : undefined;
}

/** The last call of each chain, which holds all that the chain says. Each `on` of a channel is a request of its own. */
function chainEnds({ calls }: Module): Located<Call>[] {
  const candidates = calls.filter(
    ({ node }) => isMember(unwrapped(node.callee)) && isClientMethod(methodOf(node) ?? ''),
  );
  const continued = new Set(candidates.map(({ node }) => receiverOf(node)));
  return candidates.filter(({ node }) => !continued.has(node) || methodOf(node) === 'on');
}

function receiverOf({ callee }: Call): Node | undefined {
  const node = unwrapped(callee);
  return isMember(node) && isCall(unwrapped(node.object)) ? unwrapped(node.object) : undefined;
}

/** The requests that one file makes, with those that it makes through the functions named in `wrappers`. */
export function callsInFile(module: Module, modules: Modules, wrappers: ReadonlySet<string>): FileCalls {
  const found: FileCalls = { requests: [], unread: [], wrappers: [] };
  const buildersOf = ({ node, scope }: Located<Call>, frames: Frames) =>
    alternativesOf(new Evaluator(modules).valueOf(node, scope, frames)).flatMap((each) =>
      each.kind === 'builder' && each.isCertain ? each : [],
    );

  for (const site of chainEnds(module)) {
    const builders = buildersOf(site, new Map());
    for (const { waitsOn } of builders) if (waitsOn) found.wrappers.push(module.names.get(waitsOn) ?? '');
    record(
      found,
      builders.map(({ request }) => (handlesFailure(site, module) ? { ...request, isFallback: true } : request)),
    );
  }
  const known = new Set([...wrappers, ...found.wrappers]);
  for (const { node, scope } of module.calls.filter((call) => known.has(methodOf(call.node) ?? HOLE))) {
    const evaluator = new Evaluator(modules);
    const callee = evaluator.valueOf(node.callee, scope, new Map());
    const holder = callee.kind === 'function' && modules.get(callee.file);
    if (!holder) continue;
    const frames = new Map([
      ...callee.frames,
      [callee.node, node.arguments.map((each) => evaluator.valueOf(each, scope, new Map()))],
    ]);
    for (const site of chainEnds(holder).filter((each) => isWithin(each.node, callee.node))) {
      if (!buildersOf(site, new Map()).some(({ waitsOn }) => waitsOn === callee.node)) continue;
      record(
        found,
        buildersOf(site, frames).map(({ request }) => movedTo(request, placeOf(node, scope))),
      );
    }
  }
  return { ...found, wrappers: [...new Set(found.wrappers)].filter(Boolean) };
}

/** Whether a call is in a `catch`, or under `if (error)` for the `error` of an earlier result. */
const handlesFailure = (call: Located, { branches }: Module): boolean =>
  branches.some(({ node, scope }) => {
    if (node.type === 'CatchClause') return isWithin(call.node, node);
    if (!isWithin(call.node, node.consequent)) return false;
    const test = node.test.type === 'LogicalExpression' ? node.test.left : node.test;
    return test.type === 'Identifier' && scope.find(test.name)?.sources.some(({ path }) => path.at(-1) === 'error');
  });

const isWithin = (inner: Node, outer: Node): boolean =>
  (inner.start ?? 0) >= (outer.start ?? 0) && (inner.end ?? 0) <= (outer.end ?? 0);

const movedTo = (request: Request, at: Place): Request =>
  JSON.parse(JSON.stringify(request, (key, value) => (key === 'at' ? at : value)));

/** Where the code chooses among several tables, only their names are certain: which column goes with which is not. */
function record({ requests, unread }: Calls, alternatives: Request[]): void {
  const isOneTarget = new Set(alternatives.map(({ kind, schema, name }) => `${kind} ${schema} ${name}`)).size === 1;
  const isOneRole = new Set(alternatives.map(({ role }) => role)).size === 1;
  for (const each of alternatives) {
    if (`${each.schema}${each.name}`.includes(HOLE)) {
      unread.push({ at: each.at, what: `the name of the ${each.kind === 'realtime' ? 'table' : each.kind}` });
      continue;
    }
    const role = isOneRole ? each.role : 'unknown';
    requests.push(
      isOneTarget
        ? { ...each, role }
        : { ...each, role, selects: [], columns: [], rows: [{ keys: [], isOpen: true }], upsert: undefined },
    );
    const what = isOneTarget ? unreadPartOf(each) : 'the choice of table';
    if (what) unread.push({ at: each.at, what: `${what}, on ${each.name}` });
  }
}

const hasUnread = (items: SelectItem[]): boolean =>
  items.some((item) => item.kind === 'unread' || (item.kind === 'embed' && hasUnread(item.items)));

function unreadPartOf({ selects, columns, rows, upsert }: Request): string | undefined {
  if (selects.some(({ text }) => hasUnread(parseSelect(text)))) return 'the select string';
  if (columns.some(({ text }) => !parsePath(text))) return 'the column of a filter';
  if (upsert?.onConflict?.text.includes(HOLE)) return 'the conflict target';
  return rows.some(({ isOpen }) => isOpen) ? 'the set of keys' : undefined;
}
