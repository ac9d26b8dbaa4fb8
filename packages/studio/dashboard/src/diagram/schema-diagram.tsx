import type { SqlAstData } from '@sbtools/sdk';
import { groupBy } from '@sbtools/sdk/group-by';
import { SearchX, X } from 'lucide-react';
import { type ReactNode, useDeferredValue, useMemo } from 'react';
import { useGate, useIntent } from '../api/queries.js';
import { listed, matches, withoutPublic } from '../lib/format.js';
import { setParams, useParam } from '../lib/url-state.js';
import { Dot } from '../ui/badge.js';
import { Button } from '../ui/button.js';
import { EmptyState } from '../ui/empty-state.js';
import { Segmented } from '../ui/fields.js';
import { FilterInput } from '../ui/filter-input.js';
import { Canvas } from './canvas.js';
import type { Detail } from './cards.js';
import { diagramElements } from './elements.js';
import { type Colouring, foreignKeysAmong, neighbourhood, SHADES, type TableModel, tableModels } from './model.js';
import { TableInspector } from './table-inspector.js';

const DETAILS = [
  ['names', 'Names'],
  ['keys', 'Keys'],
  ['columns', 'Columns'],
] as const;

/** The most that can be read without much panning. */
const detailFor = (tables: number): Detail => (tables <= 12 ? 'columns' : tables <= 24 ? 'keys' : 'names');

const hubCaption = (hubs: readonly string[]): string | undefined =>
  hubs.length === 0
    ? undefined
    : `Many tables reference ${listed(hubs.map(withoutPublic))}, so those keys are faint. Point at a table to see its own.`;

/** Roughly what the sidebar and the bars above the diagram leave of the window. */
const canvasAspect = (): number => Math.max(0.6, (innerWidth - 210) / Math.max(200, innerHeight - 210));

const focusOn = (tableId: string): void =>
  setParams({ focus: tableId, table: tableId, q: undefined, detail: undefined });

export function SchemaDiagram({ ast }: { ast: SqlAstData }): ReactNode {
  const [filter, setFilter] = useParam('q');
  const [focus, setFocus] = useParam('focus');
  const [selected, select] = useParam('table');
  const [chosenDetail, setDetail] = useParam('detail');
  const [colour, setColour] = useParam('colour');
  const colouring = colour === 'confidence' ? 'confidence' : 'rls';
  const [gate, intent] = [useGate().data, useIntent().data ?? undefined];
  const settledFilter = useDeferredValue(filter);

  const all = useMemo(() => tableModels(ast, gate, intent), [ast, gate, intent]);
  const keys = useMemo(() => foreignKeysAmong(all), [all]);
  const shown = useMemo(() => {
    const near = focus === undefined ? undefined : neighbourhood(focus, keys);
    return all.filter(({ id }) => (near?.has(id) ?? true) && matches(settledFilter, id));
  }, [all, keys, focus, settledFilter]);
  const detail = DETAILS.find(([each]) => each === chosenDetail)?.[0] ?? detailFor(shown.length);
  const elements = useMemo(() => diagramElements(shown, detail, canvasAspect()), [shown, detail]);
  const related = useMemo(() => (selected === undefined ? undefined : neighbourhood(selected, keys)), [selected, keys]);
  const chosen = all.find(({ id }) => id === selected);

  return (
    <div className="panes">
      <div className="pane">
        <div className="toolbar">
          <FilterInput label="Filter tables" value={filter} onChange={setFilter} />
          {intent && (
            <Segmented
              hideLabel
              label="Colour by"
              value={colouring}
              onChange={setColour}
              choices={[
                ['rls', 'RLS'],
                ['confidence', 'Confidence'],
              ]}
            />
          )}
          <Segmented hideLabel label="Detail" value={detail} onChange={setDetail} choices={DETAILS} />
          {focus && (
            <Button small icon={X} onClick={() => setFocus(undefined)}>
              Show all tables
            </Button>
          )}
          {!chosen && <Legend models={shown} colouring={colouring} />}
        </div>
        {shown.length === 0 ? (
          <EmptyState icon={SearchX} title="No table matches" />
        ) : (
          <Canvas
            key={`${detail} ${shown.length} ${focus} ${settledFilter}`}
            elements={elements}
            caption={chosen ? undefined : hubCaption(elements.hubs)}
            colouring={colouring}
            selected={selected}
            related={chosen && related}
            onSelect={select}
            onFocus={focusOn}
          />
        )}
      </div>
      {chosen && <TableInspector key={chosen.id} model={chosen} keys={keys} onSelect={select} onFocus={focusOn} />}
    </div>
  );
}

function Legend({ models, colouring }: { models: TableModel[]; colouring: Colouring }): ReactNode {
  const byLabel = groupBy(models, (model) => model[colouring].label);
  if (byLabel.size === 1 && byLabel.has(SHADES.rls.off.label)) return null;
  return (
    <ul className="row wrap push small legend" aria-label="Legend">
      {Object.values(SHADES[colouring])
        .filter(({ label }) => byLabel.has(label))
        .map(({ tone, label }) => (
          <li key={label} className="row soft">
            <Dot tone={tone} />
            {label}
            <span className="muted">{byLabel.get(label)?.length}</span>
          </li>
        ))}
    </ul>
  );
}
