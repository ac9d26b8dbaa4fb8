import type { Change, GrantChange } from '../model/index.js';
import { MAX_REMEMBERED } from './remembering.js';

const PLAIN_GRANT =
  /^((?:grant|revoke) (?:all|execute|usage|select|insert|update|delete)(?:, ?\w+)*) on ([\w\s.,()[\]"]{1,2000}?)\s+((?:to|from) (?:\w+|"\w+")(?:, ?(?:\w+|"\w+"))*)$/i;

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
