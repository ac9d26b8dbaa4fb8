import { runTool } from '../../api/run-tool.js';
import type { ToolOutput } from '../../api/tools.js';

export type KeptData = ToolOutput<'recover-list'>['artifacts'][number];

export const sourceOf = ({ schema, table, column }: KeptData): string =>
  [schema, table, column].filter(Boolean).join('.');

/** The file is offered only once the whole export has arrived, so a part can never pass for the whole. */
export async function downloadRows({ name }: KeptData, format: 'csv' | 'jsonl'): Promise<void> {
  const chunks: string[] = [];
  await runTool(
    'recover-export',
    { name, format },
    { onEvent: (event) => event.type === 'output' && chunks.push(event.chunk) },
  );
  const url = URL.createObjectURL(new Blob(chunks, { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href: url, download: `${name}.${format}` }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}
