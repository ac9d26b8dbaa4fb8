import { flagName, inputFields, SbtError, type Tool, type ToolContext } from '@sbtools/sdk';

/** In a terminal, asks for each required input that no flag gave. Elsewhere the tool's own check names them. */
export async function askForMissing(
  tool: Tool,
  given: Record<string, unknown>,
  ctx: ToolContext,
): Promise<Record<string, unknown>> {
  const input = { ...given };
  if (!ctx.ui.interactive) return input;
  for (const { key, required, description, choices, repeats } of inputFields(tool)) {
    while (required && input[key] === undefined) {
      const answer = await ctx.ui.ask(`${description.replace(/\.$/, '')} (--${flagName(key)})`, { choices });
      if (answer === undefined)
        throw new SbtError('CANCELLED', 'Cancelled; nothing was written', { hint: 'Run the command again.' });
      if (answer.trim() !== '') input[key] = repeats ? [answer.trim()] : answer.trim();
    }
  }
  return input;
}
