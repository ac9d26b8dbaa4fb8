import type { Routine, Table, View } from '@sbtools/schema';
import type { Name } from '@sbtools/sql/changes';
import { wordsOf } from '@sbtools/sql/effects';
import type { Catalog, FoldEvent } from '@sbtools/sql/fold';
import { isPermanent } from './events.js';

/**
 * The tables from which a change may delete rows without saying so itself: in the functions that it calls, through a
 * view, or from inside PREPARE, COPY or CREATE TABLE AS.
 */
export function hiddenDeletes({ change, catalog, text }: FoldEvent): Table[] {
  const names: Name[] = [];
  const isWrapper =
    change.kind === 'createTable'
      ? change.query !== undefined
      : change.kind === 'other' && /^(Prepare|Copy)Stmt$/.test(change.statement);
  const calls =
    change.kind === 'select' || change.kind === 'data'
      ? change.uses.calls
      : change.kind === 'createTable'
        ? change.query?.calls
        : undefined;
  if (isWrapper) names.push(...deletedIn(wordsOf(text())));
  if (
    change.kind === 'data' &&
    (change.verb === 'delete' || change.mergeActions?.includes('delete')) &&
    catalog.view(change.table)
  )
    names.push(change.table);

  const routines = calledIn(calls?.flatMap((call) => catalog.functions(call)) ?? [], catalog);
  for (const { volatility, body } of routines) if (volatility === 'volatile') names.push(...deletedIn(wordsOf(body)));
  return tablesBehind(names, catalog);
}

/** These routines, and all that they call. */
export function calledIn(start: readonly Routine[], catalog: Catalog): Routine[] {
  const routines = new Set(start);
  for (const { body } of routines) {
    const words = wordsOf(body);
    for (const index of words.keys()) {
      const name = nameAt(words, index);
      if (words[index - 1] !== '.' && words[index + (name.schema ? 3 : 1)] === '(')
        for (const callee of catalog.functions(name)) routines.add(callee);
    }
  }
  return [...routines];
}

export function nameAt(words: readonly string[], index: number): Name {
  const [first = '', dot, second = ''] = words.slice(index, index + 3);
  return dot === '.' ? { schema: first, name: second } : { name: first };
}

function deletedIn(words: readonly string[]): Name[] {
  return words.flatMap((word, index) => {
    const pair = `${word} ${words[index + 1]}`;
    if (word !== 'truncate' && pair !== 'delete from' && pair !== 'drop table') return [];
    let start = index + 1;
    while (['from', 'table', 'only', 'if', 'exists'].includes(words[start] ?? '')) start++;
    return nameAt(words, start);
  });
}

/** The tables that these names stand for, through any views. */
export function tablesBehind(names: readonly Name[], catalog: Catalog): Table[] {
  const relationsOf = (name: Name | string): (Table | View)[] =>
    [catalog.table(name) ?? catalog.view(name) ?? []].flat();
  const reached = new Set(names.flatMap(relationsOf));
  for (const relation of reached) {
    for (const { id } of 'definition' in relation ? (relation.dependsOn ?? []) : [])
      for (const source of relationsOf(id)) reached.add(source);
  }
  return [...reached].filter((relation) => 'rlsEnabled' in relation).filter(isPermanent);
}
