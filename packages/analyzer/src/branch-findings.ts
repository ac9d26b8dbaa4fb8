import { BRANCH, findingOf, type Histories, rulesFor, versionedOf } from '@sbtools/rules';
import type { Finding } from '@sbtools/sdk';
import type { Analyzer } from './analyzer.js';
import type { Base } from './verdict.js';

/** What a branch did to migrations that had shipped. */
export function branchFindings(analyzer: Analyzer, base: Base): Finding[] {
  const histories: Histories = {
    current: versionedOf(analyzer.history()),
    shipped: versionedOf(base.analyzer.history()),
    latest: versionedOf(base.latest),
    ref: base.ref,
  };
  return rulesFor('branch', [...BRANCH, ...analyzer.rules]).flatMap((rule) =>
    rule.check(histories).map((report) => findingOf(rule, report)),
  );
}
