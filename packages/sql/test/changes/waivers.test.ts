import fc from 'fast-check';
import { expect, it } from 'vitest';
import { waiversIn } from '../../src/changes/waivers.js';

const MARKS = ['-- sbt-ignore ', '/* sbt-ignore ', 'sbt-ignore', 'A_B', 'cd, EF', ': why', '*/', '/*'];
const EDGES = ['\n', '\r\n', "'", "e'\\", '"', '$$', '$a$', '$', ' ', 'é😀'];

it('reads any text, and gives only waivers that stand on a line with the mark', () => {
  let count = 0;
  const property = fc.property(fc.array(fc.constantFrom(...MARKS, ...EDGES), { size: 'medium' }), (parts) => {
    const text = parts.join('');
    for (const { code, reason, line } of waiversIn(text)) {
      count++;
      expect(code).toMatch(/^[A-Z\d_]+$/);
      expect(reason).not.toMatch(/[\r\n]/);
      // A block comment may have its mark on a later line than its start.
      expect(text.split('\n')[line - 1]).toMatch(/(--|\/\*)\s*(sbt-ignore|$)/);
    }
  });
  fc.assert(property, { seed: 9, numRuns: 3000 });
  expect(count).toBeGreaterThan(100);
});
