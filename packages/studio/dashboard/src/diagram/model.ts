import type { Policy, Table } from '@sbtools/schema';
import { tableIdOf } from '@sbtools/schema';
import type { IntentGraphData, ReleaseGateData, SqlAstData } from '@sbtools/sdk';
import { groupBy } from '@sbtools/sdk/group-by';
import { bandOf, type Entity, entitiesOf } from '../intent/entities.js';
import { withoutPublic } from '../lib/format.js';
import type { Tone } from '../ui/tone.js';

interface Shade {
  tone: Tone;
  label: string;
}

export interface TableModel {
  id: string;
  /** Its name, with the schema unless that is `public`. */
  label: string;
  table: Table;
  policies: Policy[];
  entity?: Entity;
  rls: Shade;
  confidence: Shade;
}

export interface ForeignKey {
  id: string;
  from: string;
  to: string;
  fromColumn: string;
  toColumn: string;
}

export type Colouring = 'rls' | 'confidence';

export const SHADES = {
  rls: {
    guarded: { tone: 'good', label: 'RLS on' },
    bypassed: { tone: 'bad', label: 'RLS on, exposed' },
    locked: { tone: 'warn', label: 'RLS on, no policies' },
    exposed: { tone: 'bad', label: 'RLS off, exposed' },
    off: { tone: 'muted', label: 'RLS off' },
  },
  confidence: {
    managed: { tone: 'good', label: '0.80 and up' },
    assisted: { tone: 'warn', label: '0.50 to 0.79' },
    opaque: { tone: 'bad', label: 'Below 0.50' },
    none: { tone: 'muted', label: 'Excluded or not scored' },
  },
} as const satisfies Record<Colouring, Record<string, Shade>>;

function confidenceShade(entity: Entity | undefined): Shade {
  if (!entity || entity.status === 'excluded') return SHADES.confidence.none;
  return SHADES.confidence[bandOf(entity.confidence ?? 0)];
}

export function tableModels(
  ast: SqlAstData,
  gate: ReleaseGateData | undefined,
  intent: IntentGraphData | undefined,
): TableModel[] {
  const policiesByTable = groupBy(ast.allPolicies, tableIdOf);
  const entities = new Map((intent ? entitiesOf(intent) : []).map((entity) => [entity.id, entity]));
  // An accepted finding is still true.
  const findings = [...(gate?.findings ?? []), ...(gate?.suppressed ?? [])];
  const tableOfPolicy = new Map(ast.allPolicies.map((policy) => [policy.id, tableIdOf(policy)]));
  const exposed = new Set(
    findings
      .filter(({ category, severity }) => category === 'exposure' && severity !== 'info')
      .map(({ objectId = '' }) => tableOfPolicy.get(objectId) ?? objectId),
  );
  return ast.allEntities.map((table) => {
    const { id } = table;
    const policies = policiesByTable.get(id) ?? [];
    const withRls = exposed.has(id) ? 'bypassed' : policies.length > 0 ? 'guarded' : 'locked';
    const rls = SHADES.rls[table.rlsEnabled ? withRls : exposed.has(id) ? 'exposed' : 'off'];
    return {
      id,
      label: withoutPublic(id),
      table,
      policies,
      entity: entities.get(id),
      rls,
      confidence: confidenceShade(entities.get(id)),
    };
  });
}

/** The foreign keys between these tables, without those of a table to itself. */
export function foreignKeysAmong(models: readonly TableModel[]): ForeignKey[] {
  const ids = new Set(models.map(({ id }) => id));
  return models.flatMap(({ id, table }) =>
    table.constraints.flatMap(({ name, columns, references }) => {
      if (!references || references.table === id || !ids.has(references.table)) return [];
      // The first columns of a composite key are usually the tenant's, which all such keys share.
      const [fromColumn = '', toColumn = ''] = [columns.at(-1), references.columns.at(-1)];
      return [{ id: `${id}.${name}`, from: id, to: references.table, fromColumn, toColumn }];
    }),
  );
}

/** A table, and those that it references or is referenced by. */
export const neighbourhood = (tableId: string, keys: readonly ForeignKey[]): Set<string> =>
  new Set([tableId, ...keys.flatMap(({ from, to }) => (from === tableId ? [to] : to === tableId ? [from] : []))]);
