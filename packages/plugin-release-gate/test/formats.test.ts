import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import addFormats from 'ajv-formats';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { matchesPattern } from '../../analyzer/src/suppress/config-waivers.js';
import { openProject } from '../../sdk/src/index.js';
import { scratch } from '../../sdk/test/scratch.js';
import { presentGate } from '../src/formats/index.js';

const sarifSchema = createRequire(import.meta.url)('@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json');

const awkward = {
  code: 'RLS_DISABLED',
  severity: 'error',
  category: 'exposure',
  objectId: 'public.`a|b`',
  message: '100% of <b>rows</b>\n::error::forged',
  fix: 'select ```;',
  file: 'db/1, a: b.sql',
  line: 3,
};
const unplaced = { code: 'NO_VALIDATION', severity: 'info', category: 'hygiene', message: 'Note.' };

function render(format, findings, cwd = scratch()) {
  const summary = {
    errors: 1,
    warnings: 0,
    infos: 1,
    suppressed: 0,
    files: 1,
    statements: 1,
    opaqueBlocks: 0,
    migrationsDir: 'db',
    apiRoles: ['anon'],
  };
  return presentGate({ status: 'fail', findings, suppressed: [], summary }, { format }, openProject({ cwd }))[0].text;
}

describe('formats', () => {
  it('SARIF is valid against its schema', () => {
    const ajv = new Ajv({ strict: false, unicodeRegExp: false, validateSchema: false });
    addFormats(ajv);
    const { id: _draft4Id, ...schema } = sarifSchema;
    const validate = ajv.compile(schema);
    const log = JSON.parse(render('sarif', [awkward, unplaced]));
    expect([validate(log), validate.errors]).toEqual([true, null]);
    expect(log.runs[0].results[0].locations[0].physicalLocation).toEqual({
      artifactLocation: { uri: 'db/1%2C%20a%3A%20b.sql' },
      region: { startLine: 3 },
    });
    expect(validate({ ...log, version: '3' })).toBe(false);
  });

  it('a GitHub annotation stays one command', () => {
    expect(render('github', [awkward]).split('\n')[0]).toBe(
      '::error file=db/1%2C a%3A b.sql,line=3,title=RLS_DISABLED::100%25 of <b>rows</b>%0A::error::forged%0A%0AFix:%0Aselect ```;',
    );
  });

  it('GitLab fingerprints differ between equal findings, and outlive a moved line', () => {
    const fingerprints = (findings) => JSON.parse(render('gitlab', findings)).map((issue) => issue.fingerprint);
    const [first, second] = fingerprints([awkward, awkward]);
    expect(first).not.toBe(second);
    expect(fingerprints([{ ...awkward, line: 30 }])).toEqual([first]);
  });

  it('gives paths from the top of the repository', () => {
    const root = scratch({ 'apps/web/.sbt/config.json': '{}' });
    spawnSync('git', ['init'], { cwd: root });
    expect(JSON.parse(render('gitlab', [awkward], join(root, 'apps/web')))[0].location.path).toBe(
      'apps/web/db/1, a: b.sql',
    );
  });

  it('Markdown keeps text as text, and fits a comment', () => {
    expect(render('markdown', [awkward])).toContain(
      '100% of \\<b\\>rows\\</b\\> ::error::forged\n\n````sql\nselect ```;\n````',
    );
    const long = render('markdown', Array(2000).fill(awkward));
    expect(long.length).toBeLessThan(65_536);
    expect(long).toMatch(/\| error \| RLS\\_DISABLED \| \d+ \|/);
  });
});

it('a waiver pattern matches as the same regular expression would', () => {
  const text = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 6 });
  const agrees = (pattern, subject) =>
    matchesPattern(pattern, subject) === new RegExp(`^${pattern.replaceAll('*', '.*')}$`).test(subject);
  fc.assert(fc.property(text('a', 'b', '*'), text('a', 'b'), agrees), { seed: 5, numRuns: 2000 });
});
