import type { Policy } from '@sbtools/schema';
import { Eye, FileCode2, type LucideIcon, Plus, Search, Shield, SquareFunction, Table2 } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { useMigrationFiles, useSchema } from '../api/queries.js';
import { matches } from '../lib/format.js';
import { builderLink, migrationLink, tableLink } from '../lib/links.js';
import { FORMS } from '../pages/builder/forms.js';
import { Modal } from '../ui/dialog.js';
import { PAGES } from './pages.js';

const MAX_RESULTS = 40;

interface Destination {
  label: string;
  kind: string;
  icon: LucideIcon;
  to: string;
}

function useDestinations(): Destination[] {
  const { allEntities: tables = [], allFunctions = [], allViews = [], allPolicies = [] } = useSchema().data ?? {};
  // The newest definition, since an earlier migration may hold one that was replaced.
  const inFiles = (
    objects: readonly Pick<Policy, 'id' | 'origin' | 'changedAt'>[],
    kind: string,
    icon: LucideIcon,
  ): Destination[] =>
    objects.flatMap(({ id, origin, changedAt: place = origin }) =>
      place ? { label: id, kind, icon, to: migrationLink(place.file, place.line) } : [],
    );
  const files = useMigrationFiles().data ?? [];
  return [
    ...PAGES.map(({ title, icon, path }) => ({ label: title, kind: 'Page', icon, to: path })),
    { label: 'Plan and apply', kind: 'Page', icon: FileCode2, to: '/migrations/plan' },
    ...tables.map(({ id }) => ({ label: id, kind: 'Table', icon: Table2, to: tableLink(id) })),
    ...inFiles(allViews, 'View', Eye),
    ...inFiles(allFunctions, 'Function', SquareFunction),
    ...inFiles(allPolicies, 'Policy', Shield),
    ...FORMS.map(({ id, title }) => ({ label: title, kind: 'Schema Builder', icon: Plus, to: builderLink(id) })),
    ...files
      .toReversed()
      .map(({ filename, path }) => ({ label: filename, kind: 'Migration', icon: FileCode2, to: migrationLink(path) })),
  ];
}

const reveal = (element: HTMLElement | null): void => element?.scrollIntoView({ block: 'nearest' });

export function CommandPalette({ onClose }: { onClose(): void }): ReactNode {
  const [, navigate] = useLocation();
  const [filter, setFilter] = useState('');
  const [active, setActive] = useState(0);
  const results = useDestinations()
    .filter(({ label, kind }) => matches(filter, label, kind))
    .slice(0, MAX_RESULTS);

  function go(destination: Destination | undefined): void {
    if (!destination) return;
    navigate(destination.to);
    onClose();
  }
  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Enter') go(results[active]);
    else if (event.key === 'ArrowDown') setActive(Math.min(active + 1, results.length - 1));
    else if (event.key === 'ArrowUp') setActive(Math.max(active - 1, 0));
    else return;
    event.preventDefault();
  }

  return (
    <Modal className="dialog palette" label="Go to" onClose={onClose}>
      <div className="row palette-input">
        <Search className="muted" />
        <input
          role="combobox"
          aria-label="Go to a page, table, function or migration"
          aria-expanded
          aria-controls="palette-results"
          aria-activedescendant={results[active] && `palette-${active}`}
          placeholder="Go to a page, table, function or migration"
          value={filter}
          onKeyDown={onKeyDown}
          onChange={(event) => {
            setFilter(event.target.value);
            setActive(0);
          }}
        />
      </div>
      <div id="palette-results" role="listbox" aria-label="Results">
        {results.map((result, index) => (
          <button
            key={`${result.to} ${result.label}`}
            id={`palette-${index}`}
            ref={index === active ? reveal : undefined}
            type="button"
            role="option"
            className="row"
            tabIndex={-1}
            aria-selected={index === active}
            onPointerMove={() => setActive(index)}
            onClick={() => go(result)}
          >
            <result.icon className="muted" />
            <span className="grow truncate">{result.label}</span>
            <span className="muted small">{result.kind}</span>
          </button>
        ))}
      </div>
      {results.length === 0 && <p className="muted padded">Nothing matches.</p>}
    </Modal>
  );
}
