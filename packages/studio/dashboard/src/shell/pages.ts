import { Blocks, FileCode2, History, LayoutDashboard, type LucideIcon, Route, ShieldCheck } from 'lucide-react';
import type { ComponentType } from 'react';
import { AccessPage } from '../pages/access/access-page.js';
import { AdoptionPage } from '../pages/adoption/adoption-page.js';
import { BuilderPage } from '../pages/builder/builder-page.js';
import { HistoryPage } from '../pages/history/history-page.js';
import { MigrationsPage } from '../pages/migrations/migrations-page.js';
import { OverviewPage } from '../pages/overview/overview-page.js';

interface PageEntry {
  title: string;
  path: string;
  /** The addresses that it answers to. */
  pattern: RegExp;
  icon: LucideIcon;
  component: ComponentType;
}

export const PAGES: readonly PageEntry[] = [
  {
    title: 'Overview',
    path: '/',
    pattern: /^\/(findings|drift|entities)?$/,
    icon: LayoutDashboard,
    component: OverviewPage,
  },
  { title: 'Adoption', path: '/adoption', pattern: /^\/adoption$/, icon: Route, component: AdoptionPage },
  {
    title: 'Schema Builder',
    path: '/schema-builder',
    pattern: /^\/schema-builder$/,
    icon: Blocks,
    component: BuilderPage,
  },
  { title: 'Access', path: '/access', pattern: /^\/access(\/functions)?$/, icon: ShieldCheck, component: AccessPage },
  {
    title: 'Migrations',
    path: '/migrations',
    pattern: /^\/migrations(\/(plan|declared|fleet))?$/,
    icon: FileCode2,
    component: MigrationsPage,
  },
  { title: 'History', path: '/history', pattern: /^\/history(\/recovery)?$/, icon: History, component: HistoryPage },
];

export const pageAt = (location: string): PageEntry | undefined => PAGES.find(({ pattern }) => pattern.test(location));
