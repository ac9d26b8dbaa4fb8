import type { DomainType, UserType } from '@sbtools/schema';

/** Finds a user's type by its text. An array gives its element's type. A `Catalog` is one. */
export interface TypeLookup {
  type(text: string): UserType | undefined;
}

/** The domains that a type is built on, outermost first, and the type under them all. An array is no domain. */
export function unwrapDomains(type: string, types: TypeLookup): { domains: DomainType[]; base: string } {
  const domains: DomainType[] = [];
  let base = type;
  for (
    let found = types.type(base);
    found?.kind === 'domain' && !base.endsWith('[]') && !domains.includes(found);
    found = types.type(base)
  ) {
    domains.push(found);
    base = found.baseType;
  }
  return { domains, base };
}

/** The type behind any domains, those of an array's elements included. */
export function baseTypeOf(type: string, types: TypeLookup): string {
  const { base } = unwrapDomains(type, types);
  if (!base.endsWith('[]')) return base;
  return `${unwrapDomains(base.slice(0, -2), types).base.replace(/\[\]$/, '')}[]`;
}

export const isConstrainedDomain = (type: string, types: TypeLookup): boolean =>
  unwrapDomains(type, types).domains.some((domain) => !domain.nullable || domain.constraints.length > 0);
