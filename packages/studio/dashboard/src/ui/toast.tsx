import './dialog.css';
import type { ReactNode } from 'react';
import { createStore, useStore } from '../lib/store.js';
import { ToneIcon } from './badge.js';

const SHOWN_MS = 5000;

const current = createStore<{ message: string } | undefined>(undefined);

/** Says that something worked. A failure is shown where it happened, and stays. */
export function toast(message: string): void {
  const shown = { message };
  current.set(shown);
  setTimeout(() => current.get() === shown && current.set(undefined), SHOWN_MS);
}

export function Toasts(): ReactNode {
  const shown = useStore(current);
  return (
    <div className="toasts" role="status">
      {shown && (
        <p className="toast row">
          <ToneIcon tone="good" />
          <span className="breakable">{shown.message}</span>
        </p>
      )}
    </div>
  );
}
