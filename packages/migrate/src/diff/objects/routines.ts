import { type Argument, inputArguments, qualifiedName, type Routine, routineSignature } from '@sbtools/schema';
import { type DiffAction, sqlAction, unsupported } from '../action.js';
import { differs } from '../collections.js';
import { mentionKey, schemaKey } from '../keys.js';
import { defineKind, redefinable, replacedIf } from '../object-kind.js';
import { namesIn } from '../sql-text.js';
import { ownedAccess } from './access.js';

const KEYWORDS = { function: 'FUNCTION', window: 'FUNCTION', procedure: 'PROCEDURE', aggregate: 'AGGREGATE' } as const;

/** An ordered-set aggregate is named with ORDER BY among its arguments. */
function signatureOf(routine: Routine): string {
  if (routine.kind !== 'aggregate') return routineSignature(routine);
  const declared = /\(([^\n]*)\) \(\n/.exec(routine.definition ?? '')?.[1];
  return declared === undefined ? routineSignature(routine) : `${qualifiedName(routine)}(${declared})`;
}

const outputsOf = (args: readonly Argument[]): unknown[] =>
  args.filter(({ mode }) => mode !== 'in' && mode !== 'variadic').map(({ name, type }) => [name, type]);

/** CREATE OR REPLACE can change neither the result, nor an argument's name, nor take a default away. */
function canReplace(before: Routine, after: Routine): boolean {
  if (before.kind !== after.kind) return false;
  if (after.kind === 'aggregate') return before.definition === after.definition;
  const inputs = inputArguments(after.args);
  const keepsInputs = inputArguments(before.args).every(
    ({ name, mode, default: fallback }, index) =>
      mode === inputs[index]?.mode &&
      (name === undefined || name === inputs[index]?.name) &&
      (fallback === undefined || inputs[index]?.default !== undefined),
  );
  const resultOf = ({ returns, returnsSet, args }: Routine): unknown => [returns, returnsSet, outputsOf(args)];
  return keepsInputs && !differs(resultOf(before), resultOf(after));
}

export const differInLineEndingsOnly = (before: Routine, after: Routine): boolean =>
  before.definition !== after.definition &&
  before.definition?.replaceAll('\r\n', '\n') === after.definition?.replaceAll('\r\n', '\n');

function define(
  kind: 'createFunction' | 'replaceFunction',
  { definition, body }: Routine,
  rest: DiffAction = {},
): DiffAction[] {
  if (definition === undefined)
    return [unsupported('its definition is known only from files; load them into a database first')];
  const prefers = [...namesIn(body)].flatMap((name) => [mentionKey('routine', name), mentionKey('relation', name)]);
  return [sqlAction(kind, definition, { main: true, binds: true, unbinds: true, prefers, ...rest })];
}

export const routines = defineKind<Routine>({
  phase: 'function',
  list: ({ graph }) => graph.functions,
  info: ({ id, schema, name, dependsOn }, side) => ({
    key: `function:${id}`,
    id,
    dependsOn: [schemaKey(schema), ...side.keysOf(dependsOn)],
    // An old overload goes before a new one comes, or a call that fits both would be ambiguous.
    names: [`routine-name:${schema}.${name}`],
    mention: mentionKey('routine', name),
  }),
  access(routine) {
    const access = ownedAccess(
      routine,
      routineSignature(routine),
      '',
      routine.kind === 'procedure' ? 'PROCEDURE' : 'FUNCTION',
    );
    return { ...access, target: `${KEYWORDS[routine.kind]} ${signatureOf(routine)}` };
  },
  compare: (before, after) => replacedIf(!canReplace(before, after)),
  react: redefinable,
  create: (routine) => define('createFunction', routine),
  alter(before, after) {
    if (before.definition === after.definition && before.body === after.body) return [];
    const note = `${after.id} differs only in its line endings.`;
    return define('replaceFunction', after, differInLineEndingsOnly(before, after) ? { note } : {});
  },
  drop: (routine) => [sqlAction('dropFunction', `DROP ${KEYWORDS[routine.kind]} ${signatureOf(routine)}`)],
});
