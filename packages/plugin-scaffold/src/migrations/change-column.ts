import { type ChangeRequest, withColumnChanger } from '@sbtools/migrate/change-column';
import { declaredFiles } from '@sbtools/migrate/desired';
import { type RunContext, shellQuote } from '@sbtools/sdk';
import { loadParser } from '@sbtools/sql/text';
import { readExpression, readType } from '../input/fragments.js';
import { checkNewName, KnownSchema } from '../input/known-schema.js';
import type { Plan, Scaffolding } from '../scaffolding.js';
import type { ChangeColumnInput } from '../tools/change-column.js';

function nextStep({ table, column, to }: ChangeRequest): string {
  const finish = `sbt change-column --entity ${shellQuote(table)} --name ${shellQuote(column)} --finish`;
  return to === column
    ? `To swap the columns, run: ${finish}`
    : `Once all these files are applied, move clients to ${to}. When none uses ${column}, run: ${finish}`;
}

/** The SQL is worked out on a shadow, since only PostgreSQL can tell exactly what uses a column. */
export async function planChangeColumn(
  input: ChangeColumnInput,
  ctx: RunContext,
): Promise<(scaffolding: Scaffolding) => Plan> {
  const parser = await loadParser();
  const type = input.type === undefined ? undefined : readType(parser, 'type', input.type).sql;
  const [using, reverse] = (['using', 'reverse'] as const).map((flag) => {
    const text = input[flag];
    return text === undefined ? undefined : readExpression(parser, flag, text).sql;
  });
  const to = input.to === undefined ? undefined : checkNewName('to', input.to);
  ctx.ui.progress('Replaying the migrations');
  return withColumnChanger(ctx, input.shadowUrl, async (changer, replayWarnings) => {
    const known = new KnownSchema(await changer.schema(), ctx.settings());
    const table = known.table(input.entity);
    const column = known.column(table, input.name);
    const request = { table: table.id, column, to: to ?? column, type, using, reverse };
    const { drafts, warnings } = await (input.finish ? changer.finish(request) : changer.expand(request));
    return ({ entity, warn }) => {
      for (const message of [...replayWarnings, ...warnings, ...(input.finish ? [] : [nextStep(request)])])
        warn(message);
      if (declaredFiles(ctx).length > 0)
        warn(
          'Make the same change in the declared schema. sbt migrate generate --online can then write what is left of it.',
        );
      return { drafts, objectId: entity(table.id).id };
    };
  });
}
