import { type Node, nextToken, nodeAs, type Parser } from '../text/index.js';
import type { Change, GrantChange } from './model/index.js';
import { itemsOf, optionMap } from './read/nodes.js';

// Function bodies are most of a history's text, and grants most of its statements. These spare the parser both.

const CREATE_ROUTINE = /^create\s+(?:or\s+replace\s+)?(?:function|procedure)\s/i;
const BEFORE_BODY = /\bas\s{1,100}\$/i;
const STAND_IN = '\x01';

/** The tree of a CREATE FUNCTION, parsed without its dollar-quoted body. Undefined if there is any doubt. */
export function routineTree(sql: string, parser: Parser): Node | undefined {
  if (sql.length < 400 || !CREATE_ROUTINE.test(sql) || sql.includes('\0') || sql.includes(STAND_IN)) return undefined;
  // A guess, which may fall inside a string or a comment. It is right if the stand-in then comes out as the body.
  const start = sql.search(BEFORE_BODY);
  const token = start < 0 ? undefined : nextToken(sql, start + 'as'.length);
  if (token?.kind !== 'dollar' || token.unterminated) return undefined;
  // The positions in a tree that matter are those of the arguments, which come before the body.
  const { tree } = parser.statement(`${sql.slice(0, token.start)}$$${STAND_IN}$$${sql.slice(token.end)}`);
  const routine = nodeAs(tree, 'CreateFunctionStmt');
  const body = nodeAs(itemsOf(optionMap(routine?.options).get('as'))[0], 'String');
  if (body?.sval !== STAND_IN || routine?.sql_body) return undefined;
  const tagLength = sql.indexOf('$', token.start + 1) + 1 - token.start;
  body.sval = sql.slice(token.start + tagLength, token.end - tagLength);
  return tree;
}

const PLAIN_GRANT =
  /^((?:grant|revoke) (?:all|execute|usage|select|insert|update|delete)(?:, ?\w+)*) on ([\w\s.,()[\]"]{1,2000}?)\s+((?:to|from) (?:\w+|"\w+")(?:, ?(?:\w+|"\w+"))*)$/i;

export const MAX_REMEMBERED = 20_000;

/** A grant's target and the rest of it mean the same in any other grant, so a new pairing needs no parsing. */
export class KnownGrants {
  private readonly targets = new Map<string, Pick<GrantChange, 'objects' | 'allIn'>>();
  private readonly clauses = new Map<string, Omit<GrantChange, 'objects' | 'allIn'>>();

  read(sql: string, parse: () => Change[]): Change[] {
    const [, verb, targetText = '', roles] = PLAIN_GRANT.exec(sql) ?? [];
    if (verb === undefined) return parse();
    const [target, clause] = [this.targets.get(targetText), this.clauses.get(`${verb} ${roles}`)];
    if (target && clause) return [{ ...clause, ...target }];
    const changes = parse();
    if (changes[0]?.kind === 'grant' && this.targets.size < MAX_REMEMBERED) {
      const { objects, allIn, ...rest } = changes[0];
      this.targets.set(targetText, allIn ? { objects, allIn } : { objects });
      this.clauses.set(`${verb} ${roles}`, rest);
    }
    return changes;
  }
}
