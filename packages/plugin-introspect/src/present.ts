import { type Block, formatLocation, listed, plural, type SchemaSnapshotData } from '@sbtools/sdk';

const LISTED_FAILURES = 5;

function failureBlocks({ replay }: SchemaSnapshotData): Block[] {
  const { failures = [] } = replay ?? {};
  if (failures.length === 0) return [];
  const items = failures.slice(0, LISTED_FAILURES).map((failure) => `${formatLocation(failure)}: ${failure.message}`);
  const more = failures.length - items.length;
  return [
    {
      kind: 'text',
      tone: 'warn',
      text: `${plural(failures.length, 'statement')} failed, so this schema may be incomplete:`,
    },
    { kind: 'list', items: more > 0 ? [...items, `${more} more, listed by sbt studio-introspect --json`] : items },
  ];
}

export function presentSnapshot(snapshot: SchemaSnapshotData): Block[] {
  const { entities, views, policies, functions, triggers, extensions, replay, standIns = [] } = snapshot;
  const counts = [
    plural(entities.length, 'table'),
    plural(views.length, 'view'),
    plural(policies.length, 'policy', 'policies'),
    plural(functions.length, 'function'),
    plural(triggers.filter((trigger) => !trigger.inherited).length, 'trigger'),
    plural(extensions.length, 'extension'),
  ];
  const fields: [string, string][] = [
    ['Read from', `${snapshot.target}, ${snapshot.pgVersion}`],
    ['Holds', listed(counts)],
    ['Inert stand-ins', listed(standIns)],
    ['Assumed to exist', listed(replay?.assumed ?? [])],
  ];
  return [
    { kind: 'heading', text: 'Database' },
    { kind: 'fields', fields: fields.filter(([, value]) => value !== '') },
    ...failureBlocks(snapshot),
  ];
}
