import type { Change, ChangeOf, ObjectRef } from '../model/index.js';
import { MAX_REMEMBERED, nameFor } from './remembering.js';

/** What comes before, the schema, the name, the arguments, and what comes after. */
const ABOUT_FUNCTION =
  /^((?:alter|drop|(?:grant|revoke) \w+ on) function (?:if exists )?)(\w+\.|"\w+"\.)([a-z_]\w{0,62}|"\w{1,63}")(\s*\([\w\s.,[\]"]{0,2000}\))([\w\s,"]{0,200})$/i;

/** What comes before, the name, and what comes after. */
const DROP_POLICY = /^(drop policy (?:if exists )?)"([ !#-~]{1,63})"(\s[\w\s."]{1,200})$/i;

type Frame = ChangeOf<'drop' | 'setOwner' | 'grant'>;
type Named<Type> = Extract<ObjectRef, { type: Type }>;

function onlyObjectOf([change, other]: Change[]): [Frame, ObjectRef | undefined] | [] {
  if (other) return [];
  if (change?.kind === 'drop' || change?.kind === 'setOwner') return [change, change.object];
  return change?.kind === 'grant' && change.objects.length === 1 ? [change, change.objects[0]] : [];
}

/** Reads the statements that a history has most of after its grants: those that drop, give away or open one object. */
export class KnownParts {
  private readonly frames = new Map<string, Frame>();
  private readonly signatures = new Map<string, Named<'function'>>();
  private readonly policyDrops = new Map<string, ChangeOf<'drop'>>();

  read(sql: string, parse: () => Change[]): Change[] {
    if (this.frames.size + this.signatures.size + this.policyDrops.size >= MAX_REMEMBERED) return parse();
    return this.aboutFunction(sql, parse) ?? this.dropPolicy(sql, parse) ?? parse();
  }

  private aboutFunction(sql: string, parse: () => Change[]): Change[] | undefined {
    const [, before, schema, name = '', args, after] = ABOUT_FUNCTION.exec(sql) ?? [];
    if (before === undefined) return undefined;
    const [frame, signature] = [this.frames.get(`${before}.${after}`), this.signatures.get(`${schema}${args}`)];
    if (frame && signature) {
      const object = { ...signature, name: nameFor(name) };
      return [frame.kind === 'grant' ? { ...frame, objects: [object] } : { ...frame, object }];
    }
    const changes = parse();
    const [change, object] = onlyObjectOf(changes);
    if (change && object?.type === 'function') {
      this.frames.set(`${before}.${after}`, change);
      this.signatures.set(`${schema}${args}`, object);
    }
    return changes;
  }

  private dropPolicy(sql: string, parse: () => Change[]): Change[] | undefined {
    const [, before, name = '', after] = DROP_POLICY.exec(sql) ?? [];
    if (before === undefined) return undefined;
    const known = this.policyDrops.get(before + after);
    if (known) return [{ ...known, object: { ...known.object, name } }];
    const changes = parse();
    if (changes[0]?.kind === 'drop') this.policyDrops.set(before + after, changes[0]);
    return changes;
  }
}
