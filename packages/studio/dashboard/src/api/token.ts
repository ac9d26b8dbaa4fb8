import { recall, remember } from '../lib/storage.js';

export const currentToken = (): string => recall('token') ?? '';

/** Moves the token out of the address, so that a link copied from the page does not carry it. */
export function takeTokenFromLink(): void {
  function take(): void {
    const token = new URLSearchParams(location.hash.slice(1)).get('token');
    if (token === null) return;
    remember('token', token);
    history.replaceState(null, '', location.pathname + location.search);
  }
  take();
  window.addEventListener('hashchange', take);
}
