import { spawnSync } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { markdownCode, markdownFence, markdownText, maskSecrets, redactSecrets, shellQuote } from '../src/index.js';

describe('redaction', () => {
  const token = ['eyJ', 'eyJ', ''].map((start) => `${start}${'a1'.repeat(8)}`).join('.');

  it.each([
    [`select '${token}'`, "select '[redacted]'"],
    [`'sk_${'live'}_${'a1'.repeat(12)}'`, "'[redacted]'"],
    ["create role app login password 'it''s secret';", "create role app login password '[redacted]';"],
    ["alter role app password\n  'secret'", "alter role app password\n  '[redacted]'"],
    ['postgres://app:p@ss@db:5432/app', 'postgres://app:[redacted]@db:5432/app'],
    ["alter role app PassWord e'secret'", "alter role app PassWord e'[redacted]'"],
    ["dblink('host=db PASSWORD=secret')", "dblink('host=db PASSWORD=[redacted]')"],
    ["dblink('host=db password=secret')", "dblink('host=db password=[redacted]')"],
    ["execute 'create role app password ''secret'''", "execute 'create role app password ''[redacted]'''"],
    ...['sb_secret_', 'sbp_', 'whsec_', 'ghp_', 'xoxb-', 'sk-B', 'Bearer '].map((mark) => [
      `'${mark}${'b7'.repeat(20)}'`,
      `'${mark === 'Bearer ' ? mark : ''}[redacted]'`,
    ]),
  ])('hides the secret in case %#', (text, redacted) => {
    expect(redactSecrets(text)).toBe(redacted);
    const masked = maskSecrets(text);
    expect([masked.length, redactSecrets(masked), /secret'|p@ss|a1a1|b7/.test(masked)]).toEqual([
      text.length,
      redacted,
      false,
    ]);
  });

  it.each([
    "raise exception 'Bad password ' || name || '!'",
    'postgres://app@db:5432/app',
    "update users set password = crypt(new_password, gen_salt('bf'))",
    "'Bearer ' || current_setting('app.key')",
  ])('leaves %s', (text) => expect(redactSecrets(text)).toBe(text));
});

describe("users' text", () => {
  it('stays text in Markdown', () => {
    expect(markdownText('<b>[a](b)|\n# c')).toBe('\\<b\\>\\[a\\](b)\\| \\# c');
    expect(markdownCode('a`b|c', { inTable: true })).toBe('`` a`b\\|c ``');
    expect(markdownFence('```\nx', 'sql')).toBe('````sql\n```\nx\n````');
  });

  it('stays one word in a shell', () => {
    const word = `it's $(echo a) "b" \`c\`;`;
    expect(spawnSync('sh', ['-c', `printf %s ${shellQuote(word)}`], { encoding: 'utf8' }).stdout).toBe(word);
  });
});
