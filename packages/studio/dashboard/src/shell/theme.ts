import { recall, remember } from '../lib/storage.js';
import { createStore, type Store } from '../lib/store.js';

type Theme = 'light' | 'dark';

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = (): Theme => (prefersDark.matches ? 'dark' : 'light');

export const theme: Store<Theme> = createStore(systemTheme());

function applyTheme(): void {
  const chosen = recall('theme');
  theme.set(chosen === 'light' || chosen === 'dark' ? chosen : systemTheme());
  document.documentElement.dataset.theme = theme.get();
}

export function followTheme(): void {
  applyTheme();
  prefersDark.addEventListener('change', applyTheme);
}

/** Switching back to the system's theme forgets the choice, so the page follows the system again. */
export function toggleTheme(): void {
  const next = theme.get() === 'dark' ? 'light' : 'dark';
  remember('theme', next === systemTheme() ? undefined : next);
  applyTheme();
}
