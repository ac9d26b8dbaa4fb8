import { type Argument, inputArguments, isSameType, type Routine, routineId, routineSignature } from '@sbtools/schema';
import type { ChangeOf, CreateFunction, RoutineClauses } from '../../changes/model/index.js';
import { bind } from '../binding/bind.js';
import { boundFields, implied } from '../binding/bound-sql.js';
import { UNKNOWN_TYPE } from '../binding/result-types.js';
import type { FoldState } from '../state/fold-state.js';
import { newAcl } from './acl.js';
import { placeFor, requireFunction, requireType } from './require.js';

const outputArguments = (args: readonly Argument[]): Argument[] =>
  args.filter(({ mode }) => mode !== 'in' && mode !== 'variadic');

export function createFunction(state: FoldState, change: CreateFunction): undefined {
  const { catalog } = state;
  const { schema, name } = placeFor(state, change.function);
  const types = [...change.args.map(({ type }) => type), ...(change.returns ? [change.returns] : [])];
  const typesUsed = implied(types.map((type) => requireType(state, type).dependency));
  const args = change.args.map((argument) => {
    const type = catalog.argumentType(argument.type);
    return type === argument.type ? argument : { ...argument, type };
  });
  const outputs = outputArguments(args);
  const implicitResult =
    change.routineKind === 'procedure' ? 'void' : outputs.length > 1 ? 'record' : (outputs[0]?.type ?? 'void');
  const standardBody =
    change.standardBody &&
    bind(
      state,
      change.standardBody,
      undefined,
      args.flatMap((each) => each.name ?? []),
    );
  const fields = {
    kind: change.routineKind,
    args,
    returns: change.returns === undefined ? implicitResult : catalog.argumentType(change.returns),
    returnsSet: change.returnsSet,
    language: change.language,
    security: change.security ?? 'invoker',
    volatility: change.volatility ?? 'volatile',
    strict: change.strict || undefined,
    leakproof: change.leakproof || undefined,
    parallel: change.parallel === 'unsafe' ? undefined : change.parallel,
    settings: settingsAfter(state, undefined, change),
    standardBody: standardBody && true,
    ...boundFields({ implied: typesUsed, body: standardBody ?? { text: change.body, sites: [] } }),
  };
  const id = routineId(schema, name, args);
  checkDefaults(state, id, inputArguments(args));
  const old = state.store.get('function', id);
  if (!old) {
    if (!change.orReplace) state.problems.createdLate(id);
    state.create('function', { id, schema, name, ...newAcl(state, 'functions', schema), ...fields });
    return;
  }
  if (change.orReplace) checkReplacement(state, old, fields);
  else state.problems.duplicate('function', id, old, `Use CREATE OR REPLACE ${change.routineKind.toUpperCase()}.`);
  state.change('function', old, { ...fields, definedAt: state.here });
}

function checkDefaults({ problems }: FoldState, id: string, inputs: readonly Argument[]): undefined {
  const late = inputs.find((argument, at) => argument.default === undefined && inputs[at - 1]?.default !== undefined);
  if (!late) return;
  const message = `The argument ${late.name ?? late.type} has no default and follows one that has, so this statement fails.`;
  problems.invalid('invalid_function_definition', id, message, 'Put the arguments with defaults last.');
}

const isSame = (left: string, right: string): boolean =>
  left === UNKNOWN_TYPE || right === UNKNOWN_TYPE || isSameType(left, right);

type Signature = Pick<Routine, 'kind' | 'args' | 'returns' | 'returnsSet'>;

function incompatibility(old: Signature, next: Signature): string | undefined {
  if (old.kind !== next.kind) return `turns a ${old.kind} into a ${next.kind}`;
  const [before, after] = [outputArguments(old.args), outputArguments(next.args)];
  const sameColumns =
    before.length === after.length &&
    before.every(({ name, type }, at) => name === after[at]?.name && isSame(type, after[at]?.type ?? ''));
  const sameResult = isSame(old.returns, next.returns) && !old.returnsSet === !next.returnsSet;
  if (!sameResult || ((old.returns === 'record' || old.kind === 'procedure') && !sameColumns))
    return 'changes what it returns';
  const inputs = inputArguments(next.args);
  for (const [position, argument] of inputArguments(old.args).entries()) {
    if (argument.name && argument.name !== inputs[position]?.name) return `renames the argument ${argument.name}`;
    if (argument.default !== undefined && inputs[position]?.default === undefined) return 'removes a default';
  }
  return undefined;
}

function checkReplacement(state: FoldState, old: Routine, next: Signature): undefined {
  const difference = incompatibility(old, next);
  if (difference === undefined) return;
  state.problems.report('INCOMPATIBLE_REPLACE', {
    condition: 'invalid_function_definition',
    objectId: old.id,
    message: `This replacement of ${old.id} ${difference}, which CREATE OR REPLACE cannot do, so it fails.`,
    fix: `DROP ${old.kind.toUpperCase()} ${routineSignature(old)}; -- first, and repeat its grants afterwards`,
    certain: !old.uncertain && old.origin !== undefined && state.opaqueSql.isCertain(old.id),
  });
}

function settingsAfter(
  { catalog }: FoldState,
  old: Routine['settings'],
  { settings }: RoutineClauses,
): Routine['settings'] {
  if (!settings) return old;
  const values = new Map(Object.entries(old ?? {}));
  for (const { name, value, fromCurrent } of settings) {
    const present = name === 'search_path' ? catalog.searchPathText : (catalog.setting(name.toLowerCase()) ?? '');
    const next = fromCurrent ? present : value;
    if (next !== undefined) values.set(name, next);
    else if (name === 'all') values.clear();
    else values.delete(name);
  }
  return values.size > 0 ? Object.fromEntries(values) : undefined;
}

export function alterFunction(state: FoldState, change: ChangeOf<'alterFunction'>): undefined {
  const old = requireFunction(state, change.function, change.args);
  if (!old) return;
  const parallel = change.parallel ?? old.parallel;
  state.change('function', old, {
    security: change.security ?? old.security,
    volatility: change.volatility ?? old.volatility,
    strict: (change.strict ?? old.strict) || undefined,
    leakproof: (change.leakproof ?? old.leakproof) || undefined,
    parallel: parallel === 'unsafe' ? undefined : parallel,
    settings: settingsAfter(state, old.settings, change),
  });
}
