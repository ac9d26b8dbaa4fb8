import { type Dependency, qualifiedName, quoteIdent, quoteLiteral } from '@sbtools/schema';
import { isOn } from '../state/dependants.js';
import { BINDING, bindingOf, type Placed, rewriteSql, type Site } from './bound-sql.js';

/** An object's new place, or a column's new name. */
export interface Retargeting {
  from: Dependency;
  to: Placed;
  column?: string;
}

function movedDependency(dependency: Dependency, { from, to, column }: Retargeting): Dependency {
  if (!isOn(dependency, from)) return dependency;
  return column === undefined ? { ...dependency, id: to.id } : { ...dependency, column };
}

function movedSite(site: Site, move: Retargeting): { site: Site; text?: string; after?: string } | undefined {
  const target = movedDependency(site.target, move);
  if (target === site.target) return undefined;
  const moved = { ...site, target };
  if (move.column !== undefined) {
    if (site.form !== 'output') return { site: moved, text: quoteIdent(move.column) };
    // A view's column keeps the name that it was given.
    const after = ` AS ${quoteIdent(move.from.column ?? '')}`;
    return { site: { ...moved, form: 'column' }, text: quoteIdent(move.column), after };
  }
  if (site.form === 'qualified') return { site: moved, text: qualifiedName(move.to) };
  if (site.form === 'string') return { site: moved, text: quoteLiteral(qualifiedName(move.to)) };
  return { site: moved, text: site.form === 'bare' ? quoteIdent(move.to.name) : undefined };
}

function withSitesEdited<Holder extends object>(holder: Holder, edit: Parameters<typeof rewriteSql>[1]): Holder {
  const binding = bindingOf(holder);
  if (!binding) return holder;
  const edited = { ...holder, [BINDING]: { ...binding, sites: { ...binding.sites } } };
  for (const [field, sites] of Object.entries(binding.sites)) {
    const text: unknown = Reflect.get(holder, field);
    const rewritten = rewriteSql({ text: typeof text === 'string' ? text : '', sites }, edit);
    edited[BINDING].sites[field] = rewritten.sites;
    if (typeof text === 'string') Reflect.set(edited, field, rewritten.text);
  }
  return edited;
}

/** Carries a rename into the SQL and the dependencies of one object or member. */
export function retarget<Holder extends { dependsOn?: Dependency[] }>(holder: Holder, move: Retargeting): Holder {
  if (!holder.dependsOn?.some((dependency) => isOn(dependency, move.from))) return holder;
  const dependsOn = holder.dependsOn.map((dependency) => movedDependency(dependency, move));
  return withSitesEdited({ ...holder, dependsOn }, (site) => movedSite(site, move));
}

/** An index or a trigger under another name, in its definition too. */
export const withName = <Holder extends { name: string }>(holder: Holder, name: string): Holder =>
  withSitesEdited({ ...holder, name }, (site) => (site.form === 'self' ? { site, text: quoteIdent(name) } : undefined));
