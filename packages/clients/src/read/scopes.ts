import type { Function as FunctionNode, Node } from '@babel/types';

/** One way in which a name gets its value. `path` leads into that value, for a name in a destructuring pattern. */
export type Source = { path: string[] } & (
  | { from: 'expression'; node: Node; scope: Scope }
  | { from: 'element'; node: Node; scope: Scope }
  | { from: 'parameter'; of: FunctionNode; index: number }
  | { from: 'import'; specifier: string }
  | { from: 'unknown' }
);

export interface Binding {
  name: string;
  sources: Source[];
  /** Its object, array or string is added to later, so what it starts as is not all of it. */
  isExtended?: boolean;
}

export class Scope {
  private readonly bindings = new Map<string, Binding>();

  /** A class's scope binds its members, as `this.name`. */
  constructor(
    readonly file: string,
    readonly parent?: Scope,
    readonly kind: 'block' | 'function' | 'class' = 'block',
  ) {}

  find(name: string): Binding | undefined {
    return this.bindings.get(name) ?? this.parent?.find(name);
  }

  declare(name: string, source?: Source): void {
    const binding = this.bindings.get(name) ?? { name, sources: [] };
    this.bindings.set(name, binding);
    if (source) binding.sources.push(source);
  }

  nearest(kind: Scope['kind']): Scope | undefined {
    return this.kind === kind ? this : this.parent?.nearest(kind);
  }

  /** Declares each name of a pattern such as `{ a, b: [c] }`. */
  declarePattern(pattern: Node, source: Source | undefined): void {
    const inner = (key: string | undefined): Source =>
      source && key !== undefined ? { ...source, path: [...source.path, key] } : { from: 'unknown', path: [] };
    if (pattern.type === 'Identifier') this.declare(pattern.name, source);
    else if (pattern.type === 'AssignmentPattern') this.declarePattern(pattern.left, source);
    else if (pattern.type === 'TSParameterProperty') this.declarePattern(pattern.parameter, source);
    else if (pattern.type === 'RestElement') this.declarePattern(pattern.argument, inner(undefined));
    else if (pattern.type === 'ArrayPattern')
      for (const element of pattern.elements) element && this.declarePattern(element, inner(undefined));
    else if (pattern.type === 'ObjectPattern') {
      for (const property of pattern.properties) {
        if (property.type === 'RestElement') this.declarePattern(property, undefined);
        else this.declarePattern(property.value, inner(keyOf(property.key, property.computed)));
      }
    }
  }
}

/** The name of a property that is written out. */
export function keyOf(key: Node, isComputed: boolean | null | undefined): string | undefined {
  if (key.type === 'StringLiteral') return key.value;
  if (key.type === 'PrivateName') return `#${key.id.name}`;
  return key.type === 'Identifier' && !isComputed ? key.name : undefined;
}

/** Looks through `await`, `as`, `!` and the like, which leave a value as it is. */
export function unwrapped(node: Node): Node {
  switch (node.type) {
    case 'AwaitExpression':
      return unwrapped(node.argument);
    case 'TSAsExpression':
    case 'TSSatisfiesExpression':
    case 'TSNonNullExpression':
    case 'TSTypeAssertion':
    case 'TSInstantiationExpression':
    case 'ParenthesizedExpression':
      return unwrapped(node.expression);
    default:
      return node;
  }
}

export type Member = Extract<Node, { type: 'MemberExpression' | 'OptionalMemberExpression' }>;
export type Call = Extract<Node, { type: 'CallExpression' | 'OptionalCallExpression' }>;

export const isMember = (node: Node): node is Member =>
  node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression';
export const isCall = (node: Node): node is Call =>
  node.type === 'CallExpression' || node.type === 'OptionalCallExpression';

/** The name under which a variable, or a member of `this`, is bound. */
export function bindingNameOf(node: Node): string | undefined {
  if (node.type === 'Identifier') return node.name;
  return isMember(node) && node.object.type === 'ThisExpression'
    ? `this.${keyOf(node.property, node.computed)}`
    : undefined;
}
