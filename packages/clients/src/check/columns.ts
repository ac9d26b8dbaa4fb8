import { listed } from '@sbtools/sdk';
import type { Command, Place } from '../request.js';
import { parsePath, parseSelect, type SelectItem } from '../select-syntax.js';
import { checkColumnPrivilege, checkPermission } from './permissions.js';
import { matchingRelationships } from './relationships.js';
import { isTable, type Relation, type RequestCheck, relationNamed } from './request-check.js';

/** A relation in a select string, with its embeds by alias and by name. It is undefined where it could not be told. */
interface Selected {
  relation: Relation | undefined;
  embeds: Map<string, Selected>;
}

/** A function of a table's row can be selected like a column, or embedded if it returns rows. */
const computedOn = ({ api }: RequestCheck, relation: Relation, name: string) =>
  api.catalog
    .functions({ name })
    .concat(api.catalog.functions({ schema: relation.schema, name }))
    .find(({ args }) => {
      const [first, second] = args.filter(({ mode, default: fallback }) => mode === 'in' && fallback === undefined);
      return !second && first?.type.replaceAll('"', '') === relation.id;
    });

export function checkColumn(check: RequestCheck, relation: Relation, name: string, command: Command, at: Place): void {
  const objectId = `${relation.id}.${name}`;
  check.uses.push({ objectId, command, at });
  if (relation.columns.some((column) => column.name === name)) checkColumnPrivilege(check, relation, name, command, at);
  else if (
    (!relation.columnsUnknown || check.api.removedBy(objectId)) &&
    !(command === 'select' && computedOn(check, relation, name))
  ) {
    const fix =
      'Change the call first, and deploy it before the column goes. To rename a column that is in use, run sbt change-column.';
    check.report(
      {
        code: 'CLIENT_MISSING_COLUMN',
        objectId,
        what: `names the column ${objectId}, which does not exist`,
        fix,
        mayBeByHand: true,
      },
      at,
    );
  }
}

/** Checks the select strings of a request, and then its filters, which can name their embeds. */
export function checkSelectsAndFilters(check: RequestCheck, relation: Relation): void {
  const root: Selected = { relation, embeds: new Map() };
  for (const { text, at } of check.request.selects) checkItems(check, root, parseSelect(text), at);
  for (const { text, at } of check.request.columns) {
    const path = parsePath(text) ?? [];
    const name = path.pop();
    const holder = path.reduce<Selected | undefined>((selected, embed) => selected?.embeds.get(embed), root);
    // A filter can ask whether an embed is empty.
    if (name !== undefined && holder?.relation && !holder.embeds.has(name))
      checkColumn(check, holder.relation, name, 'select', at);
  }
}

function checkItems(check: RequestCheck, { relation, embeds }: Selected, items: SelectItem[], at: Place): void {
  if (!relation) return;
  for (const item of items) {
    if (item.kind === 'column') checkColumn(check, relation, item.name, 'select', at);
    if (item.kind === 'star') {
      for (const { name } of relation.columns) {
        check.uses.push({ objectId: `${relation.id}.${name}`, command: 'select', at, viaStar: true });
        checkColumnPrivilege(check, relation, name, 'select', at);
      }
    }
    if (item.kind !== 'embed') continue;
    const embedded: Selected = { relation: targetOf(check, relation, item, at), embeds: new Map() };
    embeds.set(item.alias ?? item.name, embedded);
    if (!embeds.has(item.name)) embeds.set(item.name, embedded);
    if (embedded.relation) checkPermission(check, embedded.relation, 'select', at);
    checkItems(check, embedded, item.items, at);
  }
}

function targetOf(
  check: RequestCheck,
  origin: Relation,
  { name, hint }: Extract<SelectItem, { kind: 'embed' }>,
  at: Place,
): Relation | undefined {
  const { api } = check;
  const computed = computedOn(check, origin, name)?.returns.replaceAll('"', '');
  if (computed !== undefined) return api.catalog.table(computed) ?? api.catalog.view(computed);
  const named = relationNamed(api, origin.schema, name);
  // PostgREST traces a view's keys through its query, and sbt does not.
  if (!isTable(origin) || origin.columnsUnknown || (named && (!isTable(named) || named.columnsUnknown))) return named;
  const matches = matchingRelationships(origin, name, hint, api.catalog);
  const [only] = matches;
  if (matches.length === 1) return only?.target;
  const written = hint === undefined ? name : `${name}!${hint}`;
  const about = { objectId: named?.id ?? `${origin.schema}.${name}`, isBlocking: true };
  if (!only) {
    const what = `embeds ${written} in ${origin.id}, but no foreign key of that schema joins them`;
    return check.report(
      {
        ...about,
        code: 'CLIENT_BROKEN_EMBED',
        what,
        fix: 'Keep the foreign key, or fetch the rows in a call of their own.',
        mayBeByHand: true,
      },
      at,
    );
  }
  const what = `embeds ${written} in ${origin.id}, which could mean ${listed([...matches.slice(0, 3).map(({ via }) => via), ...(matches.length > 3 ? ['others'] : [])])}, so PostgREST refuses it`;
  return check.report(
    {
      ...about,
      code: 'CLIENT_AMBIGUOUS_EMBED',
      what,
      fix: `Name the one that is meant, as in ${only.target.name}!${only.via}(…), and deploy that first.`,
    },
    at,
  );
}
