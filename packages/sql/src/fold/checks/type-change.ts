import { type Column, quoteIdent, type Table, withoutModifiers } from '@sbtools/schema';
import type { AlterTable } from '../../changes/model/index.js';
import { isAssignable } from '../../types/casts.js';
import type { FoldState } from '../state/fold-state.js';
import { typeOfExpr } from './expression-type.js';

/** CREATE CAST can make any pair of types convertible. */
export const hasOwnCasts = ({ store }: FoldState): boolean => store.all('other').some(({ kind }) => kind === 'CAST');

/** ALTER COLUMN … TYPE converts the values and the default as an assignment would. USING is only for the values. */
export function checkConversion(
  state: FoldState,
  table: Table,
  column: Column,
  change: Extract<AlterTable, { action: 'setType' }>,
): undefined {
  const { catalog, problems } = state;
  const [id, name, type] = [`${table.id}.${column.name}`, quoteIdent(column.name), catalog.resolveType(change.type)];
  const fails = (from: string): boolean => isAssignable(from, type, catalog) === false && !hasOwnCasts(state);
  const using = change.using && catalog.parseExpression(change.using.text);
  const from = change.using ? using && typeOfExpr(using, table.columns, catalog) : column.type;
  if (from && column.generated === undefined && fails(from)) {
    const isEnum = [from, type].some((each) => catalog.type(each)?.kind === 'enum');
    const through = isEnum && !/^(text|varchar)/.test(from) ? `::text${type.endsWith('[]') ? '[]' : ''}` : '';
    return problems.invalid(
      'datatype_mismatch',
      id,
      `PostgreSQL does not convert ${from} to ${type} by itself, so changing the type of ${id} fails.`,
      `Say how to convert the values, as in USING ${change.using ? `(${change.using.text})` : name}${through}::${withoutModifiers(change.type)}.`,
    );
  }
  const fallback = column.default === undefined ? undefined : catalog.parseExpression(column.default);
  if (!fallback) return;
  const isText = 'value' in fallback && typeof fallback.value === 'string' && !fallback.casts;
  if (!fails(isText ? column.type : typeOfExpr(fallback, [], catalog))) return;
  problems.invalid(
    'datatype_mismatch',
    id,
    `USING does not convert the default of ${id}, and PostgreSQL cannot make it ${type} by itself, so this statement fails.`,
    `Write ALTER ${name} DROP DEFAULT before the change of type, and ALTER ${name} SET DEFAULT after it.`,
  );
}
