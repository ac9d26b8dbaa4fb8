import './states.css';
import type { ReactNode } from 'react';
import { ApiError } from '../api/request.js';
import { ToneIcon } from './badge.js';
import type { Tone } from './tone.js';

interface Props {
  tone: Tone;
  title?: ReactNode;
  actions?: ReactNode;
  /** Runs from edge to edge, under a toolbar. */
  banner?: boolean;
  children?: ReactNode;
}

export function Notice({ tone, title, actions, banner, children }: Props): ReactNode {
  return (
    <div className="notice" data-tone={tone} data-banner={banner} role={tone === 'bad' ? 'alert' : 'status'}>
      <ToneIcon tone={tone} />
      <div className="grow breakable">
        {title && <p className="notice-title">{title}</p>}
        {children && <div className="soft">{children}</div>}
      </div>
      {actions && <div className="row notice-actions">{actions}</div>}
    </div>
  );
}

export function ErrorNotice({
  error,
  ...rest
}: Pick<Props, 'actions' | 'banner'> & { error: Error | null }): ReactNode {
  if (!error) return null;
  return (
    <Notice tone="bad" title={error.message} {...rest}>
      {error instanceof ApiError && error.hint}
    </Notice>
  );
}

export function Warnings({ warnings = [], banner }: { warnings?: readonly string[]; banner?: boolean }): ReactNode {
  return [...new Set(warnings)].map((warning) => (
    <Notice key={warning} banner={banner} tone="warn">
      {warning}
    </Notice>
  ));
}
