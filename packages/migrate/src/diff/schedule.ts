import { PHASES, type PlacedAction } from './action.js';
import type { Vertex } from './action-graph.js';

// A plan runs in rounds of three stages: a transaction, the statements that run alone, and the validations.
const ROUND = 3;
const slotOf = ({ mode }: PlacedAction): number => (mode === 'alone' ? 1 : mode === 'validate' ? 2 : 0);
const modulo = (stage: number): number => ((stage % ROUND) + ROUND) % ROUND;
const firstFrom = (stage: number, action: PlacedAction): number => stage + modulo(slotOf(action) - stage);
const lastUntil = (stage: number, action: PlacedAction): number => stage - modulo(stage - slotOf(action));

/** Each action runs as early as it can and each drop as late, so that a drop shares its transaction with what needs it. */
function assignStages(order: readonly Vertex[]): Map<Vertex, number> {
  const stages = new Map<Vertex, number>();
  let end = 0;
  for (const vertex of order) {
    const earliest = vertex.before.reduce((latest, earlier) => Math.max(latest, stages.get(earlier) ?? 0), 0);
    const stage = firstFrom(earliest, vertex.action);
    stages.set(vertex, stage);
    if (!vertex.action.lazy) end = Math.max(end, stage + modulo(-stage));
  }
  const limits = new Map<Vertex, number>();
  for (const vertex of order.toReversed()) {
    const earliest = stages.get(vertex) ?? 0;
    const latest = lastUntil(limits.get(vertex) ?? end + 1, vertex.action);
    const stage = vertex.action.lazy ? Math.max(earliest, latest) : earliest;
    stages.set(vertex, stage);
    for (const earlier of vertex.before) limits.set(earlier, Math.min(limits.get(earlier) ?? stage, stage));
  }
  return stages;
}

export interface ScheduledAction {
  action: PlacedAction;
  stage: number;
}

/** The final order: by stage and phase, with each action's prerequisites pulled in just ahead of it. */
export function schedule(order: readonly Vertex[]): ScheduledAction[] {
  const stages = assignStages(order);
  const stageOf = (vertex: Vertex): number => stages.get(vertex) ?? 0;
  const lastFirst = (left: Vertex, right: Vertex): number =>
    stageOf(right) - stageOf(left) ||
    PHASES.indexOf(right.action.phase) - PHASES.indexOf(left.action.phase) ||
    right.index - left.index;
  const scheduled: ScheduledAction[] = [];
  const [opened, done] = [new Set<Vertex>(), new Set<Vertex>()];
  const stack = order.toSorted(lastFirst);
  for (let vertex = stack.pop(); vertex; vertex = stack.pop()) {
    if (done.has(vertex)) continue;
    if (opened.has(vertex)) {
      done.add(vertex);
      scheduled.push({ action: vertex.action, stage: stageOf(vertex) });
      continue;
    }
    opened.add(vertex);
    stack.push(vertex);
    for (const earlier of vertex.before.filter((other) => !done.has(other)).sort(lastFirst)) stack.push(earlier);
  }
  return scheduled;
}
