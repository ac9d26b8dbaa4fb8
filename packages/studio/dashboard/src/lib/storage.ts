type Area = 'localStorage' | 'sessionStorage';

/** Stands in when the browser forbids storage or has no room left, so the page works until it is reloaded. */
const fallback = new Map<string, string | undefined>();

export function recall(key: string, area: Area = 'localStorage'): string | undefined {
  if (fallback.has(key)) return fallback.get(key);
  try {
    return window[area].getItem(`sbt.v1.${key}`) ?? undefined;
  } catch {
    return undefined;
  }
}

export function remember(key: string, value: string | undefined, area: Area = 'localStorage'): void {
  try {
    if (value === undefined) window[area].removeItem(`sbt.v1.${key}`);
    else window[area].setItem(`sbt.v1.${key}`, value);
    fallback.delete(key);
  } catch {
    fallback.set(key, value);
  }
}
