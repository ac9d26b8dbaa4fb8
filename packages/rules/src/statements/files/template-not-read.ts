import { findTemplateTag, type Migration } from '@sbtools/runners';
import { plural, SbtError } from '@sbtools/sdk';
import { defineRule, type Rule } from '../../define-rule.js';

export const templateNotRead: Rule = defineRule({
  code: 'TEMPLATE_NOT_READ',
  severity: 'error',
  category: 'hygiene',
  target: 'history',
  check({ migrations }) {
    const templates = migrations.flatMap((migration) => {
      const tag = tagOf(migration);
      return tag ? [{ migration, ...tag }] : [];
    });
    // At the newest, so that one added on a branch is a new finding.
    const newest = templates.at(-1);
    const others = templates.length > 1 ? `, as in ${plural(templates.length - 1, 'other file')}` : '';
    return (
      newest && {
        at: { file: newest.migration.path, line: newest.line },
        variant: newest.migration.id,
        message: `${newest.text} is a tag of a template language${others}. sbt reads SQL only, so the statements that hold one were not checked.`,
        fix: '-- Render the templates into a folder, and name that with --migrations.',
      }
    );
  },
});

function tagOf(migration: Migration): ReturnType<typeof findTemplateTag> {
  const { buffer, byteOffset, length } = migration.bytes;
  const bytes = Buffer.from(buffer, byteOffset, length);
  // Most files are ruled out without being decoded. UTF-16 has zeros between the characters.
  if (!['{{', '{%', '<%', '${', '\0'].some((opening) => bytes.includes(opening))) return undefined;
  try {
    return findTemplateTag(migration.sql);
  } catch (error) {
    if (error instanceof SbtError) return undefined;
    throw error;
  }
}
