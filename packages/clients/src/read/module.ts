import type {
  AssignmentExpression,
  CatchClause,
  Function as FunctionNode,
  IfStatement,
  Node,
  Program,
} from '@babel/types';
import { bindingNameOf, type Call, isCall, isMember, keyOf, Scope, unwrapped } from './scopes.js';

export interface Located<Kind extends Node = Node> {
  node: Kind;
  scope: Scope;
}

const FUNCTIONS = /^(Function(Declaration|Expression)|ArrowFunctionExpression|ObjectMethod|Class(Private)?Method)$/;
const BLOCKS = /^(BlockStatement|For(In|Of)?Statement|CatchClause|SwitchStatement|TSModuleBlock)$/;
const NOT_CHILDREN = new Set(['loc', 'extra', 'typeAnnotation', 'typeParameters', 'returnType']);

export const isFunction = (node: Node): node is FunctionNode => FUNCTIONS.test(node.type);

/** A file's names, calls and exports. An export is bound in the top scope as `export name`. */
export class Module {
  readonly top: Scope;
  readonly calls: Located<Call>[] = [];
  readonly returns = new Map<FunctionNode, Located[]>();
  /** The name by which other code calls a function. */
  readonly names = new Map<FunctionNode, string>();
  /** The `if` statements and `catch` clauses, which tell whether a call handles a failure. */
  readonly branches: Located<IfStatement | CatchClause>[] = [];
  /** The specifiers of `export * from`. */
  readonly reExported: string[] = [];
  private readonly assignments: Located<AssignmentExpression>[] = [];

  constructor(path: string, program: Program) {
    this.top = new Scope(path, undefined, 'function');
    for (const statement of program.body) this.visit(statement, this.top, undefined);
    // A name can be assigned to above its declaration, so assignments wait until all are known.
    for (const assignment of this.assignments) recordAssignment(assignment);
    for (const call of this.calls) recordMutation(call);
  }

  private visit(node: Node, outer: Scope, within: FunctionNode | undefined): void {
    this.declare(node, outer);
    if (isCall(node)) this.calls.push({ node, scope: outer });
    if (node.type === 'IfStatement' || node.type === 'CatchClause') this.branches.push({ node, scope: outer });
    if (node.type === 'AssignmentExpression') this.assignments.push({ node, scope: outer });
    if (node.type === 'ReturnStatement' && node.argument && within)
      this.returns.get(within)?.push({ node: node.argument, scope: outer });

    const kind = isFunction(node)
      ? 'function'
      : node.type === 'ClassBody'
        ? 'class'
        : BLOCKS.test(node.type)
          ? 'block'
          : undefined;
    const scope = kind ? new Scope(outer.file, outer, kind) : outer;
    if (isFunction(node)) {
      for (const [index, parameter] of node.params.entries())
        scope.declarePattern(parameter, { from: 'parameter', of: node, index, path: [] });
      this.returns.set(node, node.body.type === 'BlockStatement' ? [] : [{ node: node.body, scope }]);
    }
    if (node.type === 'CatchClause' && node.param) scope.declarePattern(node.param, { from: 'unknown', path: [] });
    if (
      (node.type === 'ForOfStatement' || node.type === 'ForInStatement') &&
      node.left.type === 'VariableDeclaration'
    ) {
      const from = node.type === 'ForOfStatement' ? 'element' : 'unknown';
      for (const { id } of node.left.declarations)
        scope.declarePattern(id, { from, node: node.right, scope: outer, path: [] });
    }
    for (const [key, value] of Object.entries(node)) {
      if (typeof value !== 'object' || NOT_CHILDREN.has(key)) continue;
      for (const child of Array.isArray(value) ? value : [value])
        if (typeof child?.type === 'string') this.visit(child, scope, isFunction(node) ? node : within);
    }
  }

  private declare(node: Node, scope: Scope): void {
    const bind = (name: string, value: Node): void => {
      scope.declare(name, { from: 'expression', node: value, scope, path: [] });
      if (isFunction(value) && !name.startsWith('export ')) this.names.set(value, name.replace('this.', ''));
    };
    switch (node.type) {
      case 'VariableDeclaration':
        for (const { id, init } of node.declarations) {
          const holder = (node.kind === 'var' && scope.nearest('function')) || scope;
          holder.declarePattern(id, init ? { from: 'expression', node: init, scope, path: [] } : undefined);
          if (init && isFunction(init) && id.type === 'Identifier') this.names.set(init, id.name);
        }
        return;
      case 'FunctionDeclaration':
      case 'ClassDeclaration':
      case 'TSEnumDeclaration':
        if (node.id) bind(node.id.name, node);
        return;
      case 'ClassMethod':
      case 'ClassPrivateMethod':
        bind(`this.${keyOf(node.key, node.computed)}`, node);
        return;
      case 'ClassProperty':
      case 'ClassPrivateProperty':
        if (node.value) bind(`this.${keyOf(node.key, false)}`, node.value);
        return;
      case 'ObjectMethod':
        this.names.set(node, keyOf(node.key, node.computed) ?? '');
        return;
      case 'ImportDeclaration':
        for (const each of node.specifiers) {
          const name =
            each.type === 'ImportSpecifier'
              ? keyOf(each.imported, false)
              : each.type === 'ImportDefaultSpecifier'
                ? 'default'
                : undefined;
          scope.declare(each.local.name, { from: 'import', specifier: node.source.value, path: name ? [name] : [] });
        }
        return;
      case 'ExportAllDeclaration':
        this.reExported.push(node.source.value);
        return;
      case 'ExportDefaultDeclaration':
        bind('export default', node.declaration);
        return;
      case 'ExportNamedDeclaration': {
        const { declaration, specifiers, source } = node;
        const ids =
          declaration?.type === 'VariableDeclaration'
            ? declaration.declarations.map(({ id }) => id)
            : declaration && 'id' in declaration
              ? [declaration.id]
              : [];
        for (const id of ids) if (id?.type === 'Identifier') bind(`export ${id.name}`, id);
        for (const each of specifiers) {
          const [name, local] = [
            `export ${keyOf(each.exported, false)}`,
            each.type === 'ExportSpecifier' ? each.local : undefined,
          ];
          if (source) scope.declare(name, { from: 'import', specifier: source.value, path: local ? [local.name] : [] });
          else if (local) bind(name, local);
        }
      }
    }
  }
}

function recordAssignment({ node: { left, right, operator }, scope }: Located<AssignmentExpression>): void {
  const target = unwrapped(left);
  const name = bindingNameOf(target);
  if (name?.startsWith('this.')) scope.nearest('class')?.declare(name);
  const holder = name === undefined && isMember(target) ? bindingNameOf(unwrapped(target.object)) : undefined;
  const binding = scope.find(name ?? holder ?? '');
  if (!binding) return;
  if (name === undefined || operator === '+=') binding.isExtended = true;
  // `query = query.eq(…)` goes on with the same request, and is checked where it stands.
  else if (rootOf(right) !== name) binding.sources.push({ from: 'expression', node: right, scope, path: [] });
  else binding.isExtended = true;
}

/** `rows.push(…)` and `Object.assign(row, …)`. */
function recordMutation({ node, scope }: Located<Call>): void {
  if (!isMember(node.callee)) return;
  const method = keyOf(node.callee.property, node.callee.computed) ?? '';
  const target =
    method === 'assign'
      ? node.arguments[0]
      : ['push', 'unshift', 'splice'].includes(method)
        ? node.callee.object
        : undefined;
  const binding = target && scope.find(bindingNameOf(unwrapped(target)) ?? '');
  if (binding) binding.isExtended = true;
}

function rootOf(wrapped: Node): string | undefined {
  const node = unwrapped(wrapped);
  if (isCall(node)) return rootOf(node.callee);
  if (node.type === 'ConditionalExpression')
    return rootOf(node.consequent) === rootOf(node.alternate) ? rootOf(node.consequent) : undefined;
  return bindingNameOf(node) ?? (isMember(node) ? rootOf(node.object) : undefined);
}
