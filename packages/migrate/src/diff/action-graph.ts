import type { Key, PlacedAction } from './action.js';
import { append } from './collections.js';

/** How firmly one action must follow another. The weakest edges are the first to be given up in a cycle. */
const REQUIRED = 2;
const strengthOf = (preferred: Key): number => (preferred.startsWith('routine-') ? 1 : 0);

export interface Vertex {
  action: PlacedAction;
  index: number;
  before: Vertex[];
  after: { vertex: Vertex; strength: number }[];
  /** How many predecessors of each strength are not placed yet. */
  waiting: number[];
  isPlaced: boolean;
}

function link(actions: readonly PlacedAction[]): Vertex[] {
  const vertices = new Map<PlacedAction | undefined, Vertex>();
  const [providers, removers, releasers] = [
    new Map<Key, Vertex[]>(),
    new Map<Key, Vertex[]>(),
    new Map<Key, Vertex[]>(),
  ];
  for (const [index, action] of actions.entries()) {
    const vertex: Vertex = { action, index, before: [], after: [], waiting: [0, 0, 0], isPlaced: false };
    vertices.set(action, vertex);
    for (const key of new Set(action.provides)) append(providers, key, vertex);
    for (const key of new Set(action.removes)) append(removers, key, vertex);
    for (const key of new Set(action.releases)) append(releasers, key, vertex);
  }
  for (const vertex of vertices.values()) {
    const { needs = [], prefers = [], removes = [], provides = [], awaits = [], previous } = vertex.action;
    const seen = new Set([vertex]);
    const follow = (earlier: readonly Vertex[] = [], strength = REQUIRED): void => {
      for (const other of earlier) {
        if (seen.has(other)) continue;
        seen.add(other);
        other.after.push({ vertex, strength });
        vertex.waiting[strength] = (vertex.waiting[strength] ?? 0) + 1;
      }
    };
    const predecessor = vertices.get(previous);
    if (predecessor) follow([predecessor]);
    for (const key of needs) follow(providers.get(key));
    for (const key of removes) follow(releasers.get(key));
    for (const key of [...provides, ...awaits]) follow(removers.get(key));
    for (const key of prefers) follow(providers.get(key), strengthOf(key));
  }
  return [...vertices.values()];
}

export interface Sorted {
  /** In an order that respects every edge that was kept, with `before` filled in. */
  order: Vertex[];
  /** The actions that wait for each other. */
  cycle: PlacedAction[];
}

export function sortActions(actions: readonly PlacedAction[]): Sorted {
  const vertices = link(actions);
  const order: Vertex[] = [];
  // Ready; held only by the weakest edges; held by preferences of any strength.
  const queues: Vertex[][] = [[], [], []];
  const enqueue = (vertex: Vertex): void => {
    queues[vertex.waiting.findLastIndex((count) => count > 0) + 1]?.push(vertex);
  };
  vertices.forEach(enqueue);
  const nextVertex = (): Vertex | undefined => queues.find((queue) => queue.length > 0)?.pop();
  for (let vertex = nextVertex(); vertex; vertex = nextVertex()) {
    if (vertex.isPlaced) continue;
    vertex.isPlaced = true;
    order.push(vertex);
    for (const { vertex: later, strength } of vertex.after) {
      if (later.isPlaced) continue;
      later.before.push(vertex);
      later.waiting[strength] = (later.waiting[strength] ?? 0) - 1;
      if (later.waiting[strength] === 0) enqueue(later);
    }
  }
  return { order, cycle: cycleMembers(vertices.filter((vertex) => !vertex.isPlaced)) };
}

/** Leaves out the actions that are stuck only because they come after a cycle. */
function cycleMembers(stuck: readonly Vertex[]): PlacedAction[] {
  const successors = new Map<Vertex, number>();
  const predecessors = new Map<Vertex, Vertex[]>();
  for (const vertex of stuck) {
    const required = vertex.after.filter(({ strength }) => strength === REQUIRED);
    successors.set(vertex, required.length);
    for (const edge of required) append(predecessors, edge.vertex, vertex);
  }
  const ends = stuck.filter((vertex) => successors.get(vertex) === 0);
  for (const end of ends) {
    for (const earlier of predecessors.get(end) ?? []) {
      successors.set(earlier, (successors.get(earlier) ?? 0) - 1);
      if (successors.get(earlier) === 0) ends.push(earlier);
    }
  }
  return stuck.filter((vertex) => successors.get(vertex) !== 0).map((vertex) => vertex.action);
}
