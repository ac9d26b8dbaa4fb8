import type { Column } from '@sbtools/schema';
import { baseTypeOf, conversionLoss, conversionRewrites } from '@sbtools/sql/types';
import type { RiskCode } from '../../risk/index.js';
import { differs } from '../collections.js';
import { typeIdOf } from '../indexed-graph.js';
import { typeKey } from '../keys.js';
import type { Plan } from '../object-kind.js';
import { typesOf } from './conversion.js';

export function conversionRisk(before: Column, after: Column, plan: Plan): RiskCode[] {
  const [oldBase, newBase] = [baseTypeOf(before.type, typesOf(plan.from)), baseTypeOf(after.type, typesOf(plan.to))];
  const [old, type] = [plan.from.types.get(typeIdOf(oldBase) ?? ''), plan.to.types.get(typeIdOf(newBase) ?? '')];
  const loss = conversionLoss(oldBase, newBase, typesOf(plan.to), typesOf(plan.from));
  if (loss === 'checksLabels') return ['REWRITES_TABLE', 'MAY_FAIL_ON_ROWS'];
  if (old?.kind === 'composite' && type?.kind === 'composite') {
    const wanted = new Map(type.attributes.map(({ name, type }) => [name, type]));
    const isKept = old.attributes.every(
      ({ name, type }) => wanted.get(name) === type && !plan.isGone(typeKey(typeIdOf(type) ?? '')),
    );
    return isKept ? ['REWRITES_TABLE'] : ['REWRITES_TABLE', 'NARROWS_TYPE'];
  }
  if (loss) return ['NARROWS_TYPE', 'REWRITES_TABLE', 'MAY_FAIL_ON_ROWS'];
  if (newBase !== after.type) return ['REWRITES_TABLE', 'MAY_FAIL_ON_ROWS'];
  if (conversionRewrites(oldBase, newBase, plan.to.catalog())) return ['REWRITES_TABLE'];
  // Indexes are sorted by the collation.
  return differs(before.collation, after.collation) ? ['BUILDS_INDEX_BLOCKING'] : ['ALTERS_OBJECT'];
}
