import { type Block, listed, plural, type SqlAstData } from '@sbtools/sdk';

const SHOWN = 10;

export function presentAst(ast: SqlAstData): Block[] {
  const { files, allEntities, opaqueBlocks } = ast;
  const statements = files.reduce((sum, file) => sum + file.statementCount, 0);
  const secured = allEntities.filter((table) => table.rlsEnabled).length;
  const blocks: Block[] = [
    {
      kind: 'text',
      text: `Read ${plural(statements, 'statement')} in ${plural(files.length, 'file')} from ${ast.migrationsDir} (${ast.layout} layout).`,
    },
    {
      kind: 'fields',
      fields: [
        ['Tables', `${allEntities.length} (${secured} with row-level security)`],
        ['Policies', ast.allPolicies.length],
        ['Functions', ast.allFunctions.length],
        ['Views', ast.allViews.length],
        ['Triggers', ast.allTriggers.length],
        ['Types', ast.otherParts.types.length],
        ['Extensions', ast.allExtensions.length],
      ],
    },
  ];
  if (opaqueBlocks.length > 0) {
    const items = opaqueBlocks.slice(0, SHOWN).map(({ file, line, reason, touchedObjects }) => {
      const more = touchedObjects.length > 3 ? [plural(touchedObjects.length - 3, 'other object')] : [];
      const touched = listed([...touchedObjects.slice(0, 3), ...more]);
      return `${file}:${line}: ${reason}.${touched && ` It may touch ${touched}.`}`;
    });
    if (opaqueBlocks.length > SHOWN) items.push(`and ${opaqueBlocks.length - SHOWN} more, which --json lists`);
    blocks.push(
      { kind: 'heading', text: `${plural(opaqueBlocks.length, 'statement')} could not be followed with certainty` },
      { kind: 'list', items },
    );
  }
  return [
    ...blocks,
    { kind: 'next', steps: [['sbt studio-release-check', 'see what these migrations expose, lock or break']] },
  ];
}
