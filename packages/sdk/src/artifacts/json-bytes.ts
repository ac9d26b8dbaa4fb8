const ITEMS_AT_ONCE = 40;

/**
 * Data as compact JSON, a few items of each list at a time. As one string, a single character beyond Latin-1 would
 * double the size of all of it and make it several times slower to encode.
 */
export function jsonBytes(data: unknown): Buffer[] {
  const isRecord = typeof data === 'object' && data !== null && Object.getPrototypeOf(data) === Object.prototype;
  if (!isRecord || 'toJSON' in data) return [Buffer.from(JSON.stringify(data) ?? 'null')];
  const parts: Buffer[] = [];
  let pending = '{';
  for (const [key, value] of Object.entries(data)) {
    const isLong = Array.isArray(value) && value.length > ITEMS_AT_ONCE;
    const text = isLong ? '[' : JSON.stringify(value);
    if (text === undefined) continue;
    pending += `${pending === '{' ? '' : ','}${JSON.stringify(key)}:${text}`;
    if (!isLong) continue;
    for (let start = 0; start < value.length; start += ITEMS_AT_ONCE) {
      const items = Buffer.from(JSON.stringify(value.slice(start, start + ITEMS_AT_ONCE)));
      parts.push(Buffer.from(pending), items.subarray(1, -1));
      pending = ',';
    }
    pending = ']';
  }
  return [...parts, Buffer.from(`${pending}}`)];
}
