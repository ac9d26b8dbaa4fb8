import { useCallback } from 'react';
import { navigate, useSearch } from 'wouter/use-browser-location';

type Params = Record<string, string | number | undefined>;

function withParams(search: string, params: Params): string {
  const next = new URLSearchParams(search);
  for (const [key, value] of Object.entries(params)) {
    if (value === undefined || value === '') next.delete(key);
    else next.set(key, String(value));
  }
  return next.size > 0 ? `?${next}` : '';
}

export const href = (path: string, params: Params = {}): string => path + withParams('', params);

/** Changes some of the address's parameters, without a new entry in the browser's history. */
export const setParams = (params: Params): void =>
  navigate(location.pathname + withParams(location.search, params), { replace: true });

/** State that lives in the address, so that a link or a reload brings it back. */
export function useParam(key: string): [string | undefined, (value: string | undefined) => void] {
  const value = new URLSearchParams(useSearch()).get(key) ?? undefined;
  return [value, useCallback((next) => setParams({ [key]: next }), [key])];
}
