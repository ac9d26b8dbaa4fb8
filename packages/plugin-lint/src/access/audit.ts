import type { SchemaGraph } from '@sbtools/schema';
import { compareFindings, type Finding, type FoldNote, type Project, redactSecrets } from '@sbtools/sdk';
import { Evaluator } from './evaluate/evaluator.js';
import { World } from './evaluate/world.js';
import { withReader } from './logic/reader.js';
import type { Audit, Report, SchemaRule } from './rule.js';

/** `name` is that of the cache. `work` may be run twice, and must have no side effects. */
export function withAudit<Result>(
  project: Project,
  name: string,
  graph: SchemaGraph,
  notes: FoldNote[],
  work: (audit: Audit) => Result,
): Promise<Result> {
  const settings = project.settings();
  return withReader(project, name, (reader) => {
    const world = new World(graph, settings, reader);
    return work({ graph, world, notes, callers: settings.apiRoles.map((role) => new Evaluator(world, role)) });
  });
}

export const findingsOf = (rules: readonly SchemaRule[], audit: Audit): Finding[] =>
  rules.flatMap((rule) => rule.check(audit).map((report) => findingOf(rule, report))).sort(compareFindings);

function findingOf(
  rule: SchemaRule,
  { object, message, fix, variant, at, severity = rule.severity, category = rule.category }: Report,
): Finding {
  const isInDoubt = object.uncertain === true && severity !== 'info';
  return {
    code: rule.code,
    severity: isInDoubt ? 'warning' : severity,
    category,
    message: redactSecrets(isInDoubt ? `${message} SQL that could not be followed may have changed this.` : message),
    fix: fix && redactSecrets(fix),
    objectId: object.id,
    variant,
    subject: 'schema',
    ...(at ?? object.definedAt ?? object.origin ?? object.changedAt),
  };
}
