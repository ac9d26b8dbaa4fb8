const known = new WeakMap<object, Buffer>();

/** Records the JSON of an object that will never change, so that nobody need make it again. */
export function rememberJson(object: object, json: Buffer): void {
  known.set(object, json);
}

export const knownJson = (value: unknown): Buffer | undefined => known.get(value as object);
