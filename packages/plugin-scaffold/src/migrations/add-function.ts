import { dollarQuote, objectId, PUBLIC, qualifiedName, quoteIdent } from '@sbtools/schema';
import { type Ast, identifierOf, nodeAs, tokenize } from '@sbtools/sql/text';
import { inputTypesOf } from '../declared/statements.js';
import { invalid, readArguments, readResult } from '../input/fragments.js';
import { checkNewName, itemsOf } from '../input/known-schema.js';
import { type Plan, type Scaffolding, script } from '../scaffolding.js';
import type { FunctionInput } from '../tools/add-function.js';
import { grant, revoke, schemaCreation, schemaUsage, serviceRoles, signedInRoles } from './privileges.js';

const parametersOf = ({ parameters = [] }: Ast.CreateFunctionStmt): Ast.FunctionParameter[] =>
  parameters.flatMap((node) => nodeAs(node, 'FunctionParameter') ?? []);

/** GRANT and DROP take the arguments as CREATE does, but without their defaults. */
function withoutDefaults(args: string): string {
  let [result, depth, isDefault, position] = ['', 0, false, 0];
  for (const { kind, start, end } of tokenize(args)) {
    const text = kind === 'symbol' || kind === 'word' ? args.slice(start, end).toLowerCase() : '';
    if (text === '(' || text === '[') depth++;
    if (text === ')' || text === ']') depth--;
    if (depth === 0 && text === ',') isDefault = false;
    if (depth === 0 && (text === '=' || text === 'default')) isDefault = true;
    if (!isDefault) result += args.slice(position, end);
    position = end;
  }
  return result;
}

/** Empty for a definer whose body allows it. `pg_temp` goes last, or a caller's temporary table would be found first. */
function searchPath({ known, settings }: Scaffolding, { schema, security }: FunctionInput, body: string): string {
  const { tables, views, functions, types } = known.graph;
  const schemas = [...new Set([schema, 'public'])];
  const names = new Set(
    [...tables, ...views, ...functions, ...types]
      .filter((each) => schemas.includes(each.schema))
      .map(({ name }) => name),
  );
  const hasBareName = [...tokenize(body)].some(
    (token) => body[token.start - 1] !== '.' && names.has(identifierOf(body, token) ?? ''),
  );
  if (security === 'definer' && !hasBareName) return "''";
  return [...schemas, ...(settings.profile === 'supabase' ? ['extensions'] : []), 'pg_temp'].map(quoteIdent).join(', ');
}

export function planFunction(scaffolding: Scaffolding, input: FunctionInput, body: string, isRpc: boolean): Plan {
  const { known, parser, settings } = scaffolding;
  const { schema, name, language, security, volatility } = input;
  const newSchema = schemaCreation(scaffolding, schema);
  const [args, result] = [readArguments(parser, input.args), readResult(parser, input.returns)];
  for (const { argType } of [...parametersOf(args.tree), ...parametersOf(result.tree)]) known.checkType(argType ?? {});
  if (!/^table\b/i.test(result.sql)) known.checkType(result.tree.returnType ?? {});
  const isTrigger = /^(event_)?trigger$/i.test(result.sql);
  if (isRpc && isTrigger) throw invalid('The API cannot call a trigger function', 'Use sbt add-function.');
  if (
    isRpc &&
    parametersOf(args.tree).some((parameter) => !parameter.name) &&
    !/^(jsonb?|text|xml|bytea)$/i.test(args.sql)
  ) {
    throw invalid('The API passes arguments by name, and one has none', 'Write --args "amount integer".');
  }
  if (body.trim() === '') throw invalid('The body is empty', 'Put the statements of the function in it.');

  const routine = qualifiedName({ schema, name: checkNewName('name', name) });
  const creation = [
    `create or replace function ${routine}(${args.sql})`,
    `returns ${result.sql}`,
    `language ${language}`,
    ...(volatility === 'volatile' ? [] : [volatility]),
    `security ${security}`,
    `set search_path = ${searchPath(scaffolding, input, body)}`,
    `as ${dollarQuote(`\n${body.trim()}\n`)}`,
  ].join('\n');
  const { error } = language === 'sql' ? parser.statements(body) : parser.plpgsql(creation);
  // Without a catalog, the PL/pgSQL parser also fails on types that it does not know.
  if (error && /syntax error|unterminated/.test(error.message)) {
    throw invalid(`The body is not ${language}: ${error.message}`, 'Give only what stands between the dollar quotes.');
  }

  const named = itemsOf(input.roles).map((role) => known.role(role));
  const isOpenByDefault = isRpc || security === 'invoker' || !settings.apiSchemas.includes(schema);
  const callers = isTrigger
    ? []
    : [...(named.length > 0 ? named : isOpenByDefault ? signedInRoles(scaffolding) : []), ...serviceRoles(scaffolding)];
  const on = `function ${routine}(${withoutDefaults(args.sql)})`;
  const arity = parametersOf(args.tree).length;
  const replaces = known.graph.functions.some(
    (other) =>
      other.schema === schema &&
      other.name === name &&
      other.args.filter(({ mode }) => mode !== 'table').length === arity,
  );
  if (replaces && named.length === 0)
    scaffolding.warn(
      `If this replaces ${objectId(schema, name)}, its grants are set anew. Pass --roles to keep other callers.`,
    );
  // A project without API roles has callers that sbt does not know of.
  const closes = settings.apiRoles.length > 0 || named.length > 0 || security === 'definer';
  const sql = script(newSchema, creation, [
    closes && revoke('execute', on, [PUBLIC, ...settings.apiRoles]),
    schemaUsage(scaffolding, schema, callers),
    grant('execute', on, [...new Set(callers)]),
  ]);
  return {
    objectId: objectId(schema, name),
    declaration: { kind: 'functions', schema, name, inputTypes: inputTypesOf(args.tree), sql },
    drafts: [{ name: `function_${name}`, sql, down: replaces ? undefined : script(`drop ${on}`) }],
  };
}
