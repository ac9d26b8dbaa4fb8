import type { Block } from '@sbtools/sdk';
import * as z from 'zod';

export const DEFAULT_PORT = 3335;

export const launchInputSchema = z.object({
  port: z
    .int()
    .min(0)
    .max(65535)
    .optional()
    .describe(`The port on 127.0.0.1; 0 takes any free one (default: ${DEFAULT_PORT})`),
  open: z.boolean().default(true).describe('Do not open a browser'),
});
export type LaunchInput = z.infer<typeof launchInputSchema>;

export interface StudioAddress {
  /** Signs a browser in: the token is in its fragment, which is never sent. */
  url: string;
  port: number;
  token: string;
}

export const presentAddress = ({ url }: StudioAddress): Block[] => [
  { kind: 'text', tone: 'good', text: 'The studio is running at' },
  { kind: 'raw', text: `\n  ${url}\n` },
  { kind: 'text', tone: 'muted', text: 'The link holds the token of this run. Ctrl+C in its terminal stops it.' },
];
