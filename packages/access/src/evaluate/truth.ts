import {
  constant,
  DATA,
  FALSE,
  fails,
  is,
  isOpen,
  MAYBE,
  RAISE,
  TRUE,
  traitsOf,
  UNKNOWN,
  type Value,
} from './value.js';

// Three-valued logic, with `maybe` and `unknown` beside it.

/** A value used as a condition. */
export function truthOf(value: Value): Value {
  switch (value.kind) {
    case 'constant':
      return typeof value.value === 'string' ? { ...value, value: /^(t|true|y|yes|on|1)$/i.test(value.value) } : value;
    case 'own':
      return constant(false, { ...traitsOf([value]), tie: 'gated' });
    case 'chosen':
    case 'column':
    case 'data':
      return { kind: 'maybe', flaw: value.flaw };
    case 'maybe':
    case 'raise':
      return value;
    default:
      return UNKNOWN;
  }
}

export function all(values: readonly Value[]): Value {
  const truths = values.map(truthOf);
  const failing = truths.filter(fails);
  if (failing.length === 0)
    return truths.some(({ kind }) => kind === 'unknown')
      ? UNKNOWN
      : { ...(truths.every((truth) => is(truth, true)) ? TRUE : MAYBE), ...traitsOf(truths) };
  // What fails whoever calls leaves nothing that could make the whole hold.
  const traits = failing.every(({ tie, kind }) => tie || kind === 'raise')
    ? { tie: 'gated' as const, ...traitsOf(failing) }
    : {};
  if (failing[0]?.kind === 'raise') return RAISE;
  return constant(failing.some((truth) => is(truth, false)) ? false : null, traits);
}

export function any(values: readonly Value[]): Value {
  const truths = values.map(truthOf);
  const traits = { ...traitsOf(truths, 'gated'), flaw: traitsOf(truths.filter(isOpen)).flaw };
  if (truths.some((truth) => is(truth, true))) return { ...TRUE, ...traits };
  if (truths.some(isOpen)) return { ...MAYBE, ...traits };
  if (truths.some(({ kind }) => kind === 'raise')) return RAISE;
  if (truths.some(({ kind }) => kind === 'unknown')) return { ...UNKNOWN, trusts: traits.trusts };
  return constant(truths.some((truth) => is(truth, null)) ? null : false, traits);
}

export function not(value: Value): Value {
  const truth = truthOf(value);
  return truth.kind === 'constant' && truth.value !== null ? { ...truth, value: !truth.value } : truth;
}

/** One of several values, when it is not known which. */
export function either(values: readonly Value[]): Value {
  const results = values.filter(({ kind }) => kind !== 'raise');
  const [first] = results;
  if (!first) return RAISE;
  if (results.every((value) => value === first)) return first;
  const traits = traitsOf(results, 'gated');
  const contentOf = (value: Value): unknown =>
    value.kind === 'constant' || value.kind === 'role' ? value.value : undefined;
  if (results.every((value) => value.kind === first.kind && contentOf(value) === contentOf(first)))
    return { ...first, ...traits };
  const present = results.filter((value) => !is(value, null));
  if (results.some(({ kind }) => kind === 'unknown')) return UNKNOWN;
  if (present.every((value) => value.kind === 'maybe' || is(value, true) || is(value, false)))
    return present.some(isOpen) ? { ...MAYBE, ...traits } : { ...FALSE, ...traits };
  // The caller takes the way that they can steer.
  const steered =
    present.find((value) => value.kind === 'chosen' && value.pasted) ??
    present.find(({ kind }) => kind === 'chosen' || kind === 'column' || kind === 'data');
  if (steered) return { ...steered, ...traits };
  const personal = present.find(
    ({ kind }) => kind === 'self' || kind === 'own' || kind === 'claims' || kind === 'role',
  );
  if (personal) return { ...personal, ...traits };
  return present.length === 1 && present[0]
    ? { ...present[0], ...traits }
    : traits.tie
      ? { kind: 'own', ...traits }
      : DATA;
}
