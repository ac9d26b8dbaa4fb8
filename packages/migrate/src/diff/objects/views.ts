import { type Column, qualifiedName, quoteIdent, type View } from '@sbtools/schema';
import { type DiffAction, type Key, sqlAction } from '../action.js';
import { mentionKey, relationName, schemaKey, typeName } from '../keys.js';
import { defineKind, type Plan, replacedIf } from '../object-kind.js';
import { optionChanges, sameOptions, withOptions, words } from '../sql-text.js';
import { ownedAccess } from './access.js';

const keyOf = ({ id }: View): Key => `view:${id}`;
const keywordOf = ({ materialized }: View): string => (materialized ? 'MATERIALIZED VIEW' : 'VIEW');

/** The options are always stated, because CREATE OR REPLACE resets those that it does not name. */
const viewSql = (verb: string, view: View, query = view.definition): string =>
  `${words(verb, keywordOf(view), qualifiedName(view), withOptions(view.options))} AS\n${query}`;

/** A query with the view's columns and none of its dependencies, to stand in while a cycle is made or undone. */
function placeholder(verb: string, view: View): string {
  const columnSql = ({ name, type, collation }: Column): string =>
    words(`NULL::${type}`, collation && `COLLATE ${collation}`, 'AS', quoteIdent(name));
  const { check_option: _needsATable, ...options } = view.options ?? {};
  const bare = { ...view, options: Object.keys(options).length > 0 ? options : undefined };
  return viewSql(verb, bare, `SELECT ${view.columns.map(columnSql).join(', ')}`);
}

const needsPlaceholder = (view: View, plan: Plan): boolean => plan.isSplit(keyOf(view)) && !view.materialized;

/** CREATE OR REPLACE can only add columns, at the end. */
function canReplace(before: View, after: View): boolean {
  if (before.materialized || after.materialized) {
    return before.materialized === after.materialized && before.definition === after.definition;
  }
  return before.columns.every(({ name, type, collation }, index) => {
    const column = after.columns[index];
    return column?.name === name && column.type === type && column.collation === collation;
  });
}

function create(view: View, plan: Plan): DiffAction[] {
  if (!needsPlaceholder(view, plan)) {
    return [sqlAction('createView', `${viewSql('CREATE', view)}${view.unpopulated ? '\nWITH NO DATA' : ''}`)];
  }
  const needs = [schemaKey(view.schema), ...view.columns.flatMap((column) => plan.to.keysOfType(column.type))];
  return [
    sqlAction('createView', placeholder('CREATE', view), { needs }),
    sqlAction('replaceView', viewSql('CREATE OR REPLACE', view), { binds: true }),
  ];
}

function alter(before: View, after: View): DiffAction[] {
  if (before.definition !== after.definition) {
    return [sqlAction('replaceView', viewSql('CREATE OR REPLACE', after), { main: true, binds: true, unbinds: true })];
  }
  if (sameOptions(before.options, after.options)) return [];
  return optionChanges(before.options, after.options).map((change) =>
    sqlAction('alterView', `ALTER ${keywordOf(after)} ${qualifiedName(after)} ${change}`),
  );
}

function drop(view: View, plan: Plan): DiffAction[] {
  const dropIt = sqlAction('dropView', `DROP ${keywordOf(view)} ${qualifiedName(view)}`, { main: true });
  if (!needsPlaceholder(view, plan)) return [dropIt];
  const releases = [schemaKey(view.schema), ...view.columns.flatMap((column) => plan.from.keysOfType(column.type))];
  return [sqlAction('replaceView', placeholder('CREATE OR REPLACE', view), { unbinds: true }), { ...dropIt, releases }];
}

export const views = defineKind<View>({
  phase: 'view',
  list: ({ graph }) => graph.views,
  info(view, side) {
    const ofColumns = view.columns.flatMap((column) => side.keysOfType(column.type));
    return {
      key: keyOf(view),
      id: view.id,
      dependsOn: [schemaKey(view.schema), ...side.keysOf(view.dependsOn), ...ofColumns],
      names: [relationName(view.id), typeName(view.id)],
      mention: mentionKey('relation', view.name),
    };
  },
  access: (view) => ({
    ...ownedAccess(view, qualifiedName(view), keywordOf(view), 'TABLE'),
    columns: { id: view.id, relation: qualifiedName(view), list: view.columns },
  }),
  compare: (before, after) => replacedIf(!canReplace(before, after)),
  react: (event, _dependency, before, after) =>
    replacedIf(event !== 'dropped' || before.definition === after.definition),
  create,
  alter,
  drop,
});
