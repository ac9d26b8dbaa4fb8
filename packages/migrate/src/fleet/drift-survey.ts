import { introspect } from '@sbtools/postgres';
import { withoutHistoryTables } from '@sbtools/runners';
import type { Profile, SchemaGraph } from '@sbtools/schema';
import { hashContent, hashValue } from '@sbtools/sdk';
import type { LedgerState } from '../apply/history/compare.js';
import { recordedSchema } from '../apply/history/drift.js';
import { planChanges } from '../diff/index.js';
import { historyView } from '../ledger/own-objects.js';
import { readStoredSnapshots } from '../ledger/snapshots.js';
import type { TargetSession } from './sessions.js';
import { ANY_TENANT, shapeOf, withoutTenantName } from './shape.js';

/** The objects in which some targets differ from their own record, or from the others at their version. */
export interface DriftGroup {
  names: string[];
  drift: string[];
}

interface Variant {
  /** A hash for each object. */
  shape: Map<string, string>;
  /** What has changed since the newest snapshot. */
  changed: string[];
  /** Migrations alone built it. */
  isPristine: boolean;
  names: string[];
}

/** Each tenant can have a role of its own, so who owns and may use an object is held only against its own snapshot. */
const ACCESS_FIELDS = new Set(['owner', 'grants', 'revoked', 'roles']);

const hashWithoutAccess = (text: string): string =>
  hashContent(JSON.stringify(JSON.parse(text), (field, value) => (ACCESS_FIELDS.has(field) ? undefined : value)));

const displayed = (id: string): string =>
  id.replace(/^(relation|routine|type|others|schemas|extensions|publications) /, '').replace(`${ANY_TENANT}.`, '');

/** Sorts targets by drift. It holds one record for each distinct schema, however many targets have it. */
export class DriftSurvey {
  private readonly versions = new Map<string, Map<string, Variant>>();

  constructor(private readonly profile: Profile) {}

  /** `version` is any text that is equal for the targets which should have the same schema. */
  async add(name: string, version: string, { adapter, tenant }: TargetSession, ledger: LedgerState): Promise<void> {
    const { profile } = this;
    const view = await historyView(adapter);
    const own = (graph: SchemaGraph): SchemaGraph => withoutHistoryTables(view.own(graph));
    const live = own(
      tenant ? (await tenant.reader.read([tenant.schema])).graph : await introspect(adapter, { profile }),
    );
    const recorded = recordedSchema(await readStoredSnapshots(adapter), ledger);
    const expected = recorded && own(recorded.graph);
    const isSame =
      !expected || hashValue([...shapeOf(expected, undefined)]) === hashValue([...shapeOf(live, undefined)]);
    const ops = isSame
      ? []
      : planChanges(expected, live, { lowLock: false, profile }).filter(({ kind }) => kind !== 'setting');
    const changed = [
      ...new Set(ops.map(({ table, objectId }) => withoutTenantName(tenant?.schema)(table ?? objectId))),
    ];

    const parts = [...shapeOf(live, tenant?.schema)].filter(([key]) => !key.startsWith('defaultPrivileges '));
    const shape = new Map(parts.map(([key, text]) => [key, hashWithoutAccess(text)]));
    const variants = this.versions.get(version) ?? new Map<string, Variant>();
    const key = hashValue([[...shape], changed]);
    const variant = variants.get(key) ?? { shape, changed, isPristine: false, names: [] };
    variant.isPristine ||= Boolean(recorded?.isUnbroken) && changed.length === 0;
    variant.names.push(name);
    this.versions.set(version, variants.set(key, variant));
  }

  /** The yardstick is a schema that migrations alone built, or else the commonest. */
  groups(version: string): DriftGroup[] {
    const variants = [...(this.versions.get(version)?.values() ?? [])].sort(
      (left, right) =>
        Number(right.isPristine) - Number(left.isPristine) ||
        left.changed.length - right.changed.length ||
        right.names.length - left.names.length,
    );
    const usual = variants[0]?.shape ?? new Map<string, string>();
    return variants.map(({ shape, changed, names }) => {
      const different = [...usual.keys(), ...shape.keys()].filter((key) => usual.get(key) !== shape.get(key));
      return { names, drift: [...new Set([...different, ...changed].map(displayed))].sort() };
    });
  }
}
