import fc from 'fast-check';
import { expect, it } from 'vitest';
import { jsonBytes } from '../src/artifacts/json-bytes.js';

it('gives the bytes that JSON.stringify would', () => {
  const list = fc.array(fc.option(fc.jsonValue({ maxDepth: 1, stringUnit: 'binary' }), { nil: undefined }), {
    maxLength: 130,
    size: 'max',
  });
  const data = fc.oneof(
    fc.jsonValue(),
    fc.dictionary(fc.string(), fc.oneof(list, fc.jsonValue(), fc.constant(undefined))),
  );
  fc.assert(
    fc.property(data, (value) => {
      expect(Buffer.concat(jsonBytes(value)).toString()).toBe(JSON.stringify(value));
    }),
    { seed: 3, numRuns: 200 },
  );
});
