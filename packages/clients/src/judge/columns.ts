import { listed } from '@sbtools/sdk';
import type { Command, Place } from '../request.js';
import { parsePath, parseSelect, type SelectItem } from '../select-syntax.js';
import { isTable, type Judgement, type Relation, relationNamed } from './judgement.js';
import { checkColumnPrivilege, checkPermission } from './permissions.js';
import { matchingRelationships } from './relationships.js';

/** A relation in a select string, with its embeds by alias and by name. It is undefined where it could not be told. */
interface Selected {
  relation: Relation | undefined;
  embeds: Map<string, Selected>;
}

/** A function of a table's row can be selected like a column, or embedded if it returns rows. */
const computedOn = ({ api }: Judgement, relation: Relation, name: string) =>
  api.catalog
    .functions({ name })
    .concat(api.catalog.functions({ schema: relation.schema, name }))
    .find(({ args }) => {
      const [first, second] = args.filter(({ mode, default: fallback }) => mode === 'in' && fallback === undefined);
      return !second && first?.type.replaceAll('"', '') === relation.id;
    });

export function checkColumn(judgement: Judgement, relation: Relation, name: string, command: Command, at: Place): void {
  const objectId = `${relation.id}.${name}`;
  judgement.uses.push({ objectId, command, at });
  if (relation.columns.some((column) => column.name === name))
    checkColumnPrivilege(judgement, relation, name, command, at);
  else if ((!relation.columnsUnknown || judgement.api.removedBy(objectId)) && !(command === 'select' && computedOn(judgement, relation, name))) {
    const fix =
      'Change the call first, and deploy it before the column goes. To rename a column that is in use, run sbt change-column.';
    judgement.report(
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
export function checkSelectsAndFilters(judgement: Judgement, relation: Relation): void {
  const root: Selected = { relation, embeds: new Map() };
  for (const { text, at } of judgement.request.selects) checkItems(judgement, root, parseSelect(text), at);
  for (const { text, at } of judgement.request.columns) {
    const path = parsePath(text) ?? [];
    const name = path.pop();
    const holder = path.reduce<Selected | undefined>((selected, embed) => selected?.embeds.get(embed), root);
    // A filter can ask whether an embed is empty.
    if (name !== undefined && holder?.relation && !holder.embeds.has(name))
      checkColumn(judgement, holder.relation, name, 'select', at);
  }
}

function checkItems(judgement: Judgement, { relation, embeds }: Selected, items: SelectItem[], at: Place): void {
  if (!relation) return;
  for (const item of items) {
    if (item.kind === 'column') checkColumn(judgement, relation, item.name, 'select', at);
    if (item.kind === 'star') {
      for (const { name } of relation.columns) {
        judgement.uses.push({ objectId: `${relation.id}.${name}`, command: 'select', at, viaStar: true });
        checkColumnPrivilege(judgement, relation, name, 'select', at);
      }
    }
    if (item.kind !== 'embed') continue;
    const embedded: Selected = { relation: targetOf(judgement, relation, item, at), embeds: new Map() };
    embeds.set(item.alias ?? item.name, embedded);
    if (!embeds.has(item.name)) embeds.set(item.name, embedded);
    if (embedded.relation) checkPermission(judgement, embedded.relation, 'select', at);
    checkItems(judgement, embedded, item.items, at);
  }
}

function targetOf(
  judgement: Judgement,
  origin: Relation,
  { name, hint }: Extract<SelectItem, { kind: 'embed' }>,
  at: Place,
): Relation | undefined {
  const { api } = judgement;
  const computed = computedOn(judgement, origin, name)?.returns.replaceAll('"', '');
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
    return judgement.report(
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
  return judgement.report(
    {
      ...about,
      code: 'CLIENT_AMBIGUOUS_EMBED',
      what,
      fix: `Name the one that is meant, as in ${only.target.name}!${only.via}(…), and deploy that first.`,
    },
    at,
  );
}
