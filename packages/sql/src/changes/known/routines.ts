import type { Argument } from '@sbtools/schema';
import { betweenTags, nextToken } from '../../text/index.js';
import type { CreateFunction } from '../model/index.js';
import { Source } from '../read/source.js';
import { firstChangeOf, MAX_REMEMBERED, nameFor } from './remembering.js';

const CREATE_ROUTINE = /^create\s+(?:or\s+replace\s+)?(?:function|procedure)\s/i;
const BEFORE_BODY = /\bas\s{1,100}\$/i;
const STAND_IN = '\x01';

/** What comes before the name, the name, and arguments in which nothing can hide a parenthesis. */
const PLAIN_HEAD =
  /^([a-z ]{1,40} (?:\w+|"\w+")\.)([a-z_]\w{0,62}|"\w{1,63}")\s*(\((?:[\w\s.,:=[\]]|"\w+"|'[\w {}]*'|\([\d, ]*\)){0,2000}\))/i;

/** Reads a CREATE FUNCTION without giving the parser its dollar-quoted body, nor a head whose parts it knows. */
export class KnownRoutines {
  private readonly argumentLists = new Map<string, Argument[]>();
  /** Each has only the arguments that come from RETURNS TABLE. */
  private readonly frames = new Map<string, CreateFunction>();

  /** Undefined for any other statement, and if there is any doubt. */
  read({ text: sql, parser }: Source): CreateFunction | undefined {
    if (!CREATE_ROUTINE.test(sql) || sql.includes('\0') || sql.includes(STAND_IN)) return undefined;
    // A guess, which may fall inside a string or a comment. It is right if the stand-in then comes out as the body.
    const start = sql.search(BEFORE_BODY);
    const token = start < 0 ? undefined : nextToken(sql, start + 'as'.length);
    if (token?.kind !== 'dollar' || token.unterminated) return undefined;
    const change = this.readHead(
      new Source(`${sql.slice(0, token.start)}$$${STAND_IN}$$${sql.slice(token.end)}`, parser),
    );
    return change && { ...change, body: sql.slice(...betweenTags(sql, token)) };
  }

  private readHead(source: Source): CreateFunction | undefined {
    const [head, before, name = '', list = ''] = PLAIN_HEAD.exec(source.text) ?? [];
    const key = `${before}${source.text.slice(head?.length)}`;
    const [args, frame] = head === undefined ? [] : [this.argumentLists.get(list), this.frames.get(key)];
    if (args && frame)
      return { ...frame, function: { ...frame.function, name: nameFor(name) }, args: [...args, ...frame.args] };

    const change = firstChangeOf(source);
    if (change?.kind !== 'createFunction' || change.body !== STAND_IN || change.standardBody) return undefined;
    if (head !== undefined && this.argumentLists.size + this.frames.size < MAX_REMEMBERED) {
      const listed = change.args.filter(({ mode }) => mode !== 'table');
      // The grammar refuses an OUT argument beside RETURNS TABLE.
      if (listed.every(({ mode }) => mode === 'in' || mode === 'variadic')) this.argumentLists.set(list, listed);
      this.frames.set(key, { ...change, args: change.args.slice(listed.length) });
    }
    return change;
  }
}
