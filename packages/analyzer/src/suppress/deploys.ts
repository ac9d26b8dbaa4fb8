import type { Finding } from '@sbtools/sdk';
import type { Analyzer } from '../analyzer.js';

/**
 * Drops the findings about two files sharing a transaction, unless both may be pending. With a base, those are the files
 * that it lacks. Without one, only neighbours are taken to be deployed together.
 */
export function withoutSeparateDeploys(findings: Finding[], analyzer: Analyzer, base?: Analyzer): Finding[] {
  if (!findings.some(({ pendingWith }) => pendingWith)) return findings;
  const paths = analyzer.history().migrations.map(({ path }) => path);
  const shipped = base && new Set(base.history().migrations.map(({ path }) => path));
  return findings.filter(({ pendingWith, file = '' }) => {
    if (pendingWith === undefined) return true;
    return shipped ? !shipped.has(pendingWith) : paths[paths.indexOf(file) - 1] === pendingWith;
  });
}
