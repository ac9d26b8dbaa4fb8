import { type Argument, quoteIdent } from '@sbtools/schema';
import {
  type Ast,
  itemsOf,
  listOf,
  type Node,
  namesOf,
  nodeAs,
  orAbsent,
  scalarOf,
  typeText,
} from '../../text/index.js';
import type { Change, CreateFunction, RoutineClauses } from '../model/index.js';
import { expressionAfter, expressionOf } from './expressions.js';
import { flagIn, nameOf, optionMap, type Readers, relationName } from './nodes.js';
import { argumentTypes } from './object-refs.js';
import { settingValue } from './session.js';
import type { Source } from './source.js';

const oneOf = <Word extends string>(text: string | undefined, ...words: Word[]): Word | undefined =>
  words.find((word) => word === text?.toLowerCase());

/** The settings whose names the catalog spells with capitals. */
const SPELLINGS = ['TimeZone', 'DateStyle', 'IntervalStyle'];

function clausesOf(nodes: Node[] | undefined): RoutineClauses {
  const options = optionMap(nodes);
  const isDefiner = flagIn(options, 'security');
  const settings = listOf(nodes, 'DefElem').flatMap(({ arg }) => nodeAs(arg, 'VariableSetStmt') ?? []);
  return {
    security: isDefiner === undefined ? undefined : isDefiner ? 'definer' : 'invoker',
    volatility: oneOf(scalarOf(options.get('volatility')), 'immutable', 'stable', 'volatile'),
    parallel: oneOf(scalarOf(options.get('parallel')), 'safe', 'restricted', 'unsafe'),
    strict: flagIn(options, 'strict'),
    leakproof: flagIn(options, 'leakproof'),
    settings: orAbsent(
      settings.map((setting) => {
        const name = setting.name?.toLowerCase() ?? 'all';
        return {
          name: SPELLINGS.find((each) => each.toLowerCase() === name) ?? name,
          value: settingValue(setting),
          fromCurrent: setting.kind === 'VAR_SET_CURRENT' || undefined,
        };
      }),
    ),
  };
}

function argumentsOf(source: Source, nodes: Node[] | undefined): Argument[] {
  return listOf(nodes, 'FunctionParameter').map(({ name, argType, mode, defexpr }) => {
    const from = defexpr && source.seek(source.indexAt(argType?.location), 'default', '=') + 1;
    return {
      name,
      type: typeText(argType),
      mode: oneOf(mode?.replace('FUNC_PARAM_', ''), 'out', 'inout', 'variadic', 'table') ?? 'in',
      default: from === undefined ? undefined : source.slice(from, source.seek(from, ',')),
    };
  });
}

function createFunction(node: Ast.CreateFunctionStmt, source: Source): CreateFunction {
  const options = optionMap(node.options);
  const standardBody =
    node.sql_body &&
    expressionOf(source, node.sql_body, [
      source.seek(source.inParentheses(0)[1] + 1, 'begin', 'return'),
      source.tokens.length,
    ]);
  return {
    kind: 'createFunction',
    function: nameOf(node.funcname),
    routineKind: node.is_procedure ? 'procedure' : options.has('window') ? 'window' : 'function',
    args: argumentsOf(source, node.parameters),
    returns: node.returnType && typeText(node.returnType),
    returnsSet: node.returnType?.setof,
    language: scalarOf(options.get('language'))?.toLowerCase() ?? 'sql',
    body: standardBody?.text ?? namesOf(itemsOf(options.get('as'))).at(-1) ?? '',
    standardBody,
    orReplace: node.replace,
    ...clausesOf(node.options),
  };
}

export function createAggregate({ defnames, args, definition, replace }: Ast.DefineStmt, source: Source): Change {
  const options = optionMap(definition);
  const [state, base] = [nodeAs(options.get('stype'), 'TypeName'), nodeAs(options.get('basetype'), 'TypeName')];
  return {
    kind: 'createFunction',
    function: nameOf(defnames),
    routineKind: 'aggregate',
    args: base ? [{ type: typeText(base), mode: 'in' }] : argumentsOf(source, itemsOf(args?.[0])),
    returns: state && !options.has('finalfunc') ? typeText(state) : 'unknown',
    language: 'internal',
    volatility: 'immutable',
    parallel: oneOf(scalarOf(options.get('parallel')), 'safe', 'restricted'),
    body: source.text,
    orReplace: replace,
  };
}

const EVENT_BITS = [
  ['DELETE', 8],
  ['INSERT', 4],
  ['TRUNCATE', 32],
  ['UPDATE', 16],
] as const;
const [BEFORE, INSTEAD] = [2, 64];

function triggerClauses({ deferrable, initdeferred, transitionRels }: Ast.CreateTrigStmt): string | undefined {
  if (deferrable) return `DEFERRABLE INITIALLY ${initdeferred ? 'DEFERRED' : 'IMMEDIATE'}`;
  const tables = listOf(transitionRels, 'TriggerTransition').map(
    ({ isNew, name = '' }) => `${isNew ? 'NEW' : 'OLD'} TABLE AS ${quoteIdent(name)}`,
  );
  return tables.length > 0 ? `REFERENCING ${tables.join(' ')}` : undefined;
}

export const FUNCTION_READERS: Readers = {
  CreateFunctionStmt: createFunction,
  AlterFunctionStmt: ({ func = {}, actions }) => ({
    kind: 'alterFunction',
    function: nameOf(func.objname),
    args: argumentTypes(func),
    ...clausesOf(actions),
  }),
  CreateTrigStmt: (node, source) => ({
    kind: 'createTrigger',
    name: node.trigname ?? '',
    table: relationName(node.relation),
    timing: node.timing === BEFORE ? 'before' : node.timing === INSTEAD ? 'instead_of' : 'after',
    events: EVENT_BITS.filter(([, bit]) => (node.events ?? 0) & bit).map(([event]) => event),
    columns: orAbsent(namesOf(node.columns)),
    level: node.row ? 'row' : 'statement',
    isConstraint: node.isconstraint,
    function: nameOf(node.funcname),
    functionArguments: node.args?.map((argument) => scalarOf(argument) ?? ''),
    when: expressionAfter(source, node.whenClause, 'when'),
    clauses: triggerClauses(node),
    orReplace: node.replace,
  }),
};
