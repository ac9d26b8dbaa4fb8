import type { AlterTable, ConstraintDefinition } from '@sbtools/sql/changes';
import { TokenList } from '@sbtools/sql/text';
import type { Subject } from '../rule.js';

const KEYWORDS: Partial<Record<ConstraintDefinition['type'], string>> = {
  check: 'check',
  foreign_key: 'foreign',
  unique: 'unique',
  primary_key: 'primary',
};

/** The text of one action of an ALTER TABLE, and the statement without it. */
export interface WrittenAction {
  text: string;
  /** The statement, as it was laid out, with this text in the action's place. Empty if no action is left. */
  replacedBy(text: string): string;
}

/** Finds the action that a change came from. Undefined where it may not run, since later steps would then fail. */
export function writtenAction({ change, step }: Subject): WrittenAction | undefined {
  if (change.kind !== 'alterTable' || (change.action === 'addColumn' && change.ifNotExists)) return undefined;
  const list = new TokenList(step.text());
  const actions = actionsOf(list);
  const alike = step.statement.changes.filter(
    (other) => other.kind === 'alterTable' && signatureOf(other) === signatureOf(change),
  );
  const written = actions.filter(([from]) => writtenSignature(list, from) === signatureOf(change));
  const action = written.length === alike.length ? written[alike.indexOf(change)] : undefined;
  if (!action) return undefined;
  const [from, to] = action;
  const spliced = (start: number, end: number, text: string): string =>
    `${list.text.slice(0, start)}${text}${list.text.slice(end)};`;
  return {
    text: list.slice(from, to),
    replacedBy(text) {
      if (text !== '') return spliced(list.start(from), list.end(to - 1), text);
      if (actions.length === 1) return '';
      if (action !== actions.at(-1)) return spliced(list.start(from), list.end(to), '');
      // The comma goes, and a comment after it stays. The semicolon must come before that comment.
      const between = list.text.slice(list.end(from - 1), list.start(from));
      return `${list.text.slice(0, list.start(from - 1))};${between.trimEnd()}`;
    },
  };
}

/** The token ranges after `ALTER TABLE [IF EXISTS] [ONLY] name`. */
function actionsOf(list: TokenList): [from: number, to: number][] {
  let index = list.word(2) === 'if' ? 4 : 2;
  if (list.word(index) === 'only') index++;
  for (index++; list.word(index) === '.'; ) index += 2;
  const actions: [number, number][] = [];
  for (; index < list.tokens.length; index = list.seek(index, ',') + 1) actions.push([index, list.seek(index, ',')]);
  return actions;
}

function signatureOf(change: AlterTable): string {
  if (change.action === 'addConstraint') return `add ${KEYWORDS[change.constraint.type]}`;
  if (change.action === 'addColumn') return `add column ${change.column.name}`;
  return change.action === 'setNotNull' ? `not null ${change.column}` : change.action;
}

function writtenSignature(list: TokenList, from: number): string {
  const name = from + (list.word(from + 1) === 'column' ? 2 : 1);
  if (list.word(from) === 'validate') return 'validateConstraint';
  if (list.word(from) === 'alter')
    return `${list.word(name + 1)} ${list.word(name + 2)}` === 'set not' ? `not null ${list.name(name)}` : '';
  if (list.word(from) !== 'add') return '';
  const keyword = list.word(from + (list.word(from + 1) === 'constraint' ? 3 : 1));
  return Object.values(KEYWORDS).includes(keyword) ? `add ${keyword}` : `add column ${list.name(name)}`;
}
