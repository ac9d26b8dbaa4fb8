import type { Request } from '@sbtools/clients';

/** The same for two requests that differ only in where they are made. */
export const withoutPlaces = (request: Request): string =>
  JSON.stringify(request, (key, value) => (key === 'at' ? undefined : value));
