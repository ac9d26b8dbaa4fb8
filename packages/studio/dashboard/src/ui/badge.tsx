import './badge.css';
import type { ReactNode } from 'react';
import { TONE_ICONS, type Tone } from './tone.js';

export function Badge({
  tone = 'muted',
  title,
  children,
}: {
  tone?: Tone;
  title?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <span className="badge" data-tone={tone} title={title}>
      {children}
    </span>
  );
}

export function ToneIcon({ tone, label }: { tone: Tone; label?: string }): ReactNode {
  const Icon = TONE_ICONS[tone];
  return <Icon className="toned" data-tone={tone} {...(label && { role: 'img', 'aria-label': label })} />;
}

export function Dot({ tone }: { tone: Tone }): ReactNode {
  return <span className="dot" data-tone={tone} />;
}

/** A share from 0 to 1, as a bar and a figure. */
export function Meter({ value, tone }: { value: number; tone: Tone }): ReactNode {
  return (
    <span className="row">
      <span className="meter" data-tone={tone}>
        <span style={{ width: `${value * 100}%` }} />
      </span>
      {value.toFixed(2)}
    </span>
  );
}
