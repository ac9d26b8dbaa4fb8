import type { Value } from './values.js';

/** The variables of a PL/pgSQL block, inside those of the blocks around it. */
export class Variables {
  private readonly values = new Map<string, { value: Value; type?: string }>();

  constructor(private readonly outer?: Variables) {
    if (!outer) this.declare('found', false);
  }

  declare(name: string, value: Value, type?: string): void {
    this.values.set(name, { value, type });
  }

  slot(name: string): { value: Value; type?: string } | undefined {
    return this.values.get(name) ?? this.outer?.slot(name);
  }
}
