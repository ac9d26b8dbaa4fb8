import { append } from './collections.js';
import type { Key, PlacedStep } from './step.js';

/** How firmly one step must follow another. The weakest edges are the first to be given up in a cycle. */
const FIRM = 2;
const strengthOf = (preferred: Key): number => (preferred.startsWith('routine-') ? 1 : 0);

export interface Vertex {
  step: PlacedStep;
  index: number;
  before: Vertex[];
  after: { vertex: Vertex; strength: number }[];
  /** How many predecessors of each strength are not placed yet. */
  waiting: number[];
  isPlaced: boolean;
}

function link(steps: readonly PlacedStep[]): Vertex[] {
  const vertices = new Map<PlacedStep | undefined, Vertex>();
  const [providers, removers, releasers] = [
    new Map<Key, Vertex[]>(),
    new Map<Key, Vertex[]>(),
    new Map<Key, Vertex[]>(),
  ];
  for (const [index, step] of steps.entries()) {
    const vertex: Vertex = { step, index, before: [], after: [], waiting: [0, 0, 0], isPlaced: false };
    vertices.set(step, vertex);
    for (const key of new Set(step.provides)) append(providers, key, vertex);
    for (const key of new Set(step.removes)) append(removers, key, vertex);
    for (const key of new Set(step.releases)) append(releasers, key, vertex);
  }
  for (const vertex of vertices.values()) {
    const { needs = [], prefers = [], removes = [], provides = [], awaits = [], previous } = vertex.step;
    const seen = new Set([vertex]);
    const follow = (earlier: readonly Vertex[] = [], strength = FIRM): void => {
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
  /** The steps that wait for each other. */
  cycle: PlacedStep[];
}

export function sortSteps(steps: readonly PlacedStep[]): Sorted {
  const vertices = link(steps);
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
  return { order, cycle: coreOf(vertices.filter((vertex) => !vertex.isPlaced)) };
}

/** Leaves out the steps that are stuck only because they come after a cycle. */
function coreOf(stuck: readonly Vertex[]): PlacedStep[] {
  const successors = new Map<Vertex, number>();
  const predecessors = new Map<Vertex, Vertex[]>();
  for (const vertex of stuck) {
    const firm = vertex.after.filter(({ strength }) => strength === FIRM);
    successors.set(vertex, firm.length);
    for (const edge of firm) append(predecessors, edge.vertex, vertex);
  }
  const ends = stuck.filter((vertex) => successors.get(vertex) === 0);
  for (const end of ends) {
    for (const earlier of predecessors.get(end) ?? []) {
      successors.set(earlier, (successors.get(earlier) ?? 0) - 1);
      if (successors.get(earlier) === 0) ends.push(earlier);
    }
  }
  return stuck.filter((vertex) => successors.get(vertex) !== 0).map((vertex) => vertex.step);
}
