import { inputArguments, qualifiedName, quoteIdent } from '@sbtools/schema';
import { unique } from '../collections.js';
import { argumentSlot } from '../model/flows.js';
import { USER } from '../model/kinds.js';
import type { Model, RoutineModel } from '../model/model.js';
import { type Choice, type Choices, choiceSql, isAimed, OMITTED } from '../world/choices.js';
import { type Action, capturesOf } from './action.js';
import { variations } from './table-actions.js';

const MAX_CALLS = 40;
/** A text that ends a quoted value in SQL that the function puts together, and one for where no quote is open. */
const INJECTIONS = ["' or true --", 'true'];

/** Why a function is not called. */
export function reasonToSkip({ catalog }: Model, { routine, usage }: RoutineModel): string | undefined {
  const bodies = catalog.graph.functions.filter(({ id }) => usage.routines.has(id)).map(({ body }) => body);
  const risky = /\b(pg_sleep\w*|dblink\w*|pg_terminate_backend|pg_cancel_backend|lo_export)\s*\(/i.exec(
    bodies.join('\n'),
  );
  if (risky) return `it calls ${risky[1]}, which a rollback does not undo`;
  if (!['sql', 'plpgsql'].includes(routine.language)) return `it is written in ${routine.language}`;
  const pseudo = inputArguments(routine.args).find(({ type }) => /^(any\w*|"any"|internal|record|cstring)$/.test(type));
  return pseudo && `it takes an argument of type ${pseudo.type}`;
}

export function callsOf(model: Model, { id, routine, usage }: RoutineModel, choices: Choices): Action[] {
  const inputs = inputArguments(routine.args);
  const touched = [...usage.reads, ...usage.writes].flatMap((each) => model.tables.get(each) ?? []);
  const uuids = touched.flatMap(({ columns }) =>
    columns.filter(({ family, kind }) => family === 'uuid' && model.ownedKinds.has(kind ?? '')),
  );
  const kinds = unique([USER, ...uuids.flatMap(({ kind }) => kind ?? []), ...model.tenantKinds]).slice(0, 6);
  const hasNames = inputs.every(({ name, mode }) => name && mode !== 'variadic');
  const lists = inputs.map(({ type, default: fallback }, index): Choice[] => {
    const slot = argumentSlot(id, index);
    const options = choices.ofArgument(slot, type, kinds);
    const isInterpolated = usage.isDynamic && model.catalog.familyOf(type) === 'text' && !type.endsWith('[]');
    const texts = isInterpolated
      ? [
          ...INJECTIONS,
          ...[...model.tables.values()]
            .filter(({ isOwned, table }) => isOwned && table.schema === routine.schema)
            .slice(0, 3)
            .map(({ table }) => table.name),
        ]
      : [];
    const all = [
      ...(fallback !== undefined && hasNames ? [OMITTED] : []),
      ...options,
      ...texts.map((text) => ({ text })),
    ];
    return all.length > 0 ? all : [{ text: null }];
  });
  const isEntity = (index: number): boolean => !model.personKinds.has(model.kinds.get(argumentSlot(id, index)) ?? '');
  const isOverloaded = model.catalog.routines(routine.schema, routine.name).length > 1;
  return variations(lists, MAX_CALLS, isEntity).map((picked) => {
    const args = inputs.flatMap(({ name = '', type, mode }, index) => {
      const choice = picked[index] ?? OMITTED;
      const value = `${choiceSql(choice, type)}${isOverloaded && !choice.capture ? `::${type}` : ''}`;
      if (choice === OMITTED) return [];
      return hasNames ? `${quoteIdent(name)} => ${value}` : `${mode === 'variadic' ? 'variadic ' : ''}${value}`;
    });
    const call = `${qualifiedName(routine)}(${args.join(', ')})`;
    const lacksColumns = routine.returns === 'record' && inputs.length === routine.args.length;
    const sql = lacksColumns ? `select ${call}` : `select * from ${call}`;
    return {
      objectId: id,
      command: 'call',
      sql,
      before: capturesOf(picked),
      isAimed: isAimed(picked) || !lists.some(isAimed),
    };
  });
}
