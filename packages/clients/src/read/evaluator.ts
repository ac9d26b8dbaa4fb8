import type { Node, ObjectExpression, TSEnumDeclaration } from '@babel/types';
import { HOLE, type Place } from '../request.js';
import { isFunction, type Module } from './module.js';
import { callMethod } from './query-builder.js';
import {
  type Binding,
  bindingNameOf,
  type Call,
  isCall,
  isMember,
  keyOf,
  type Scope,
  type Source,
  unwrapped,
} from './scopes.js';
import { clientFrom } from './supabase-client.js';
import {
  alternativesOf,
  either,
  type Frames,
  mapValue,
  type Property,
  textOf,
  unknown,
  type Value,
  wordsOf,
} from './value.js';

export interface Modules {
  /** The path of the file that an import names, if it is the project's own. */
  resolve(from: string, specifier: string): string | undefined;
  get(path: string): Module | undefined;
}

/** Bounds on the work for one call, past which a value is unknown. */
const MAX_STEPS = 5000;
const MAX_CALL_DEPTH = 6;

/** Functions that give back their first argument, or what it returns. */
const TRANSPARENT = new Set(['freeze', 'cache', 'useCallback', 'memoize']);
const CALLS_ITS_ARGUMENT = new Set(['useMemo']);

export const placeOf = ({ loc }: Node, { file }: Scope): Place => ({
  file,
  line: loc?.start.line ?? 1,
  column: (loc?.start.column ?? 0) + 1,
});

/** Follows an expression through constants, imports and the project's own functions. It runs nothing. */
export class Evaluator {
  private steps = 0;
  private readonly underWay = new Set<Binding>();

  constructor(private readonly modules: Modules) {}

  valueOf(wrapped: Node, scope: Scope, frames: Frames): Value {
    if (++this.steps > MAX_STEPS) return unknown();
    const node = unwrapped(wrapped);
    const of = (inner: Node): Value => this.valueOf(inner, scope, frames);
    const name = bindingNameOf(node);
    if (name !== undefined) return this.named(name, scope, frames);
    if (isFunction(node)) return { kind: 'function', node, file: scope.file, frames };
    if (isCall(node)) return this.resultOf(node, scope, frames);
    if (isMember(node)) {
      const key = keyOf(node.property, node.computed) ?? textOf(of(node.property));
      return this.member(of(node.object), key);
    }
    switch (node.type) {
      case 'StringLiteral':
        return { kind: 'string', text: node.value };
      case 'BooleanLiteral':
        return { kind: 'boolean', value: node.value };
      case 'NullLiteral':
        return { kind: 'nothing' };
      case 'TemplateLiteral':
        return joined(
          node.quasis.flatMap(({ value }, index): Value[] => {
            const expression = node.expressions[index];
            return [{ kind: 'string', text: value.cooked ?? '' }, ...(expression ? [of(expression)] : [])];
          }),
        );
      case 'BinaryExpression':
        return node.operator === '+' ? joined([of(node.left), of(node.right)]) : unknown();
      case 'ConditionalExpression':
        return either([of(node.consequent), of(node.alternate)]);
      case 'LogicalExpression':
        return node.operator === '&&' ? of(node.right) : either([of(node.left), of(node.right)]);
      case 'AssignmentExpression':
        return of(node.right);
      case 'ArrayExpression':
        return {
          kind: 'array',
          isOpen: false,
          items: node.elements.flatMap((each) =>
            !each ? [] : each.type === 'SpreadElement' ? elementOf(of(each.argument)) : of(each),
          ),
        };
      case 'ObjectExpression':
      case 'TSEnumDeclaration':
        return this.objectOf(node, scope, frames);
      case 'NewExpression':
        return mapValue(of(node.callee), (callee) =>
          callee.kind === 'external' && callee.specifier !== '' ? callee : unknown(),
        );
      default:
        return unknown();
    }
  }

  private named(name: string, scope: Scope, frames: Frames): Value {
    const binding = scope.find(name);
    if (name === 'undefined') return { kind: 'nothing' };
    if (!binding)
      return name.startsWith('this.') ? unknown(name.slice(5)) : { kind: 'external', specifier: '', words: [name] };
    // A singleton is made from itself or from a factory, and the factory is what counts.
    if (this.underWay.has(binding)) return { kind: 'nothing' };
    this.underWay.add(binding);
    const values = binding.sources.map((source) =>
      source.path.reduce((value, key) => this.member(value, key), this.sourceOf(source, scope, frames)),
    );
    this.underWay.delete(binding);
    const value = either(values);
    if (value.kind === 'nothing') return unknown(name);
    return mapValue(value, (each) => {
      if (each.kind === 'unknown' && each.words.length === 0) return { ...each, words: [name] };
      if (!binding.isExtended) return each;
      return each.kind === 'string'
        ? { ...each, text: `${each.text},${HOLE}` }
        : 'isOpen' in each
          ? { ...each, isOpen: true }
          : each;
    });
  }

  private sourceOf(source: Source, { file }: Scope, frames: Frames): Value {
    switch (source.from) {
      case 'expression':
        return this.valueOf(source.node, source.scope, frames);
      case 'element':
        return elementOf(this.valueOf(source.node, source.scope, frames));
      case 'parameter':
        return frames.get(source.of)?.[source.index] ?? { kind: 'unknown', words: [], parameterOf: source.of };
      case 'import':
        return this.imported(file, source.specifier);
      default:
        return unknown();
    }
  }

  private imported(from: string, specifier: string): Value {
    const path = this.modules.resolve(from, specifier);
    return path === undefined ? { kind: 'external', specifier, words: [] } : { kind: 'module', path };
  }

  private member(holder: Value, key: string): Value {
    return mapValue(holder, (value) => {
      if (value.kind === 'object') return value.properties.get(key)?.value() ?? unknown(key);
      if (value.kind === 'module') return this.exported(value.path, key) ?? unknown(key);
      if (value.kind === 'client' && key === 'storage') return { ...value, isStorage: true };
      return value.kind === 'external' || value.kind === 'unknown'
        ? { ...value, words: [...value.words, key] }
        : unknown(key);
    });
  }

  private exported(path: string, name: string): Value | undefined {
    const module = ++this.steps > MAX_STEPS ? undefined : this.modules.get(path);
    if (module?.top.find(`export ${name}`)) return this.named(`export ${name}`, module.top, new Map());
    for (const specifier of module?.reExported ?? []) {
      const other = this.modules.resolve(path, specifier);
      const value = other === undefined ? undefined : this.exported(other, name);
      if (value) return value;
    }
    return undefined;
  }

  private objectOf(node: ObjectExpression | TSEnumDeclaration, scope: Scope, frames: Frames): Value {
    const properties = new Map<string, Property>();
    let isOpen = false;
    for (const each of node.type === 'ObjectExpression' ? node.properties : node.members) {
      if (each.type === 'SpreadElement') {
        const spread = alternativesOf(this.valueOf(each.argument, scope, frames));
        isOpen ||= spread.length > 1 || unwrapped(each.argument).type === 'LogicalExpression';
        for (const part of spread) {
          isOpen ||= part.kind !== 'object' || part.isOpen;
          if (part.kind === 'object') for (const [key, property] of part.properties) properties.set(key, property);
        }
        continue;
      }
      const [written, value] =
        each.type === 'TSEnumMember'
          ? [each.id, each.initializer]
          : [each.key, each.type === 'ObjectMethod' ? each : each.value];
      const key = keyOf(written, 'computed' in each && each.computed) ?? textOf(this.valueOf(written, scope, frames));
      // JSON leaves out a key whose value is undefined.
      if (value?.type === 'Identifier' && value.name === 'undefined') properties.delete(key);
      else if (key.includes(HOLE)) isOpen = true;
      else
        properties.set(key, {
          at: placeOf(written, scope),
          value: () => (value ? this.valueOf(value, scope, frames) : unknown()),
        });
    }
    return { kind: 'object', properties, isOpen };
  }

  private resultOf(call: Call, scope: Scope, frames: Frames): Value {
    let known: Value[] | undefined;
    const args = (): Value[] => {
      known ??= call.arguments.map((each) => this.valueOf(each, scope, frames));
      return known;
    };
    const callee = unwrapped(call.callee);
    if (callee.type === 'Import' || bindingNameOf(callee) === 'require')
      return this.imported(scope.file, textOf(args()[0]));
    if (!isMember(callee) || bindingNameOf(callee) !== undefined)
      return this.call(this.valueOf(callee, scope, frames), args, frames);
    const method = keyOf(callee.property, callee.computed) ?? HOLE;
    return mapValue(this.valueOf(callee.object, scope, frames), (receiver) => {
      const built = callMethod(receiver, method, args, placeOf(callee.property, scope));
      if (built) return built;
      if (receiver.kind === 'string' && method === 'trim') return receiver;
      if (receiver.kind === 'array' && method === 'join') {
        const separator = args()[0] ?? { kind: 'string', text: ',' };
        return joined(
          [...receiver.items, ...(receiver.isOpen ? [unknown()] : [])].flatMap((item, index) =>
            index > 0 ? [separator, item] : [item],
          ),
        );
      }
      if (method === 'map')
        return {
          kind: 'array',
          isOpen: false,
          items: [this.call(args()[0] ?? unknown(), () => [elementOf(receiver)], frames)],
        };
      return this.call(this.member(receiver, method), args, frames);
    });
  }

  private call(callee: Value, args: () => Value[], frames: Frames): Value {
    return mapValue(callee, (value) => {
      if (value.kind === 'function' && frames.size < MAX_CALL_DEPTH && !frames.has(value.node)) {
        const inner = new Map([...frames, ...value.frames, [value.node, args()]]);
        const returns = this.modules.get(value.file)?.returns.get(value.node) ?? [];
        const result = either(returns.map(({ node, scope }) => this.valueOf(node, scope, inner)));
        // A helper that reads a setting is known by the name that it is asked for.
        const asked = args().flatMap((each) => (each.kind === 'string' ? [each.text] : []));
        return mapValue(result, (each) =>
          each.kind === 'unknown' || each.kind === 'external' ? { ...each, words: [...asked, ...each.words] } : each,
        );
      }
      if (value.kind !== 'external') return unknown(...wordsOf(value));
      const name = value.words.at(-1) ?? '';
      if (TRANSPARENT.has(name)) return args()[0] ?? unknown();
      if (CALLS_ITS_ARGUMENT.has(name)) return this.call(args()[0] ?? unknown(), () => [], frames);
      const [first] = args();
      const words = [...value.words, ...(first?.kind === 'string' ? [first.text] : [])];
      return (
        clientFrom(value.specifier, name, args()) ?? (value.specifier === '' ? unknown(...words) : { ...value, words })
      );
    });
  }
}

const elementOf = (list: Value): Value =>
  list.kind === 'array' ? either([...list.items, ...(list.isOpen ? [unknown()] : [])]) : unknown();

const joined = (parts: Value[]): Value => ({
  kind: 'string',
  text: parts.map(textOf).join(''),
  words: parts.flatMap((part) => (part.kind === 'string' ? [] : wordsOf(part))),
});
