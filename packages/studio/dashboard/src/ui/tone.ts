import { CircleCheck, CircleDashed, CircleX, Info, type LucideIcon, TriangleAlert } from 'lucide-react';

export type Tone = 'good' | 'warn' | 'bad' | 'accent' | 'muted';

/** A tone is never told by its colour alone. */
export const TONE_ICONS: Record<Tone, LucideIcon> = {
  good: CircleCheck,
  warn: TriangleAlert,
  bad: CircleX,
  accent: Info,
  muted: CircleDashed,
};
