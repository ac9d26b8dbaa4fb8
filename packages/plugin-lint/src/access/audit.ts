import type { SchemaGraph } from '@sbtools/schema';
import type { Finding, FoldNote, Project } from '@sbtools/sdk';
import { openCache } from '@sbtools/sdk/cache';
import { compareFindings } from '@sbtools/sdk/finding-order';
import { redactSecrets } from '@sbtools/sdk/secrets';
import { Answers } from './answers.js';
import { Evaluator } from './evaluate/evaluator.js';
import { World } from './evaluate/world.js';
import { type ReadText, withReader } from './logic/reader.js';
import type { Audit, Report, SchemaRule } from './rule.js';

/** `name` is that of the cache. `work` may be run twice, and must have no side effects. */
export async function withAudit<Result>(
  project: Pick<Project, 'cacheDir' | 'settings'>,
  name: string,
  graph: SchemaGraph,
  notes: FoldNote[],
  work: (audit: Audit) => Result,
): Promise<Result> {
  const settings = project.settings();
  const texts = openCache<ReadText>(project, name);
  const { result, answers } = await withReader(texts, (reader) => {
    const world = new World(graph, settings, reader);
    const callers = settings.apiRoles.map((role) => new Evaluator(world, role));
    const answers = new Answers(project, `${name}-answers`, world);
    return { result: work({ graph, world, notes, callers, answers }), answers };
  });
  answers.save();
  // The text behind a recalled answer was not asked for, and is needed again once that answer is stale.
  texts.save({ keepUnused: answers.hasRecalled });
  return result;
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
