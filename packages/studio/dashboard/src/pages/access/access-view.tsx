import type { AccessMatrixData, AccessObject, AccessProofData } from '@sbtools/sdk';
import { SearchX } from 'lucide-react';
import { type ReactNode, useMemo } from 'react';
import { matches } from '../../lib/format.js';
import { setParams, useParam } from '../../lib/url-state.js';
import { EmptyState } from '../../ui/empty-state.js';
import { Segmented } from '../../ui/fields.js';
import { FilterInput } from '../../ui/filter-input.js';
import { CellInspector } from './cell-inspector.js';
import { cellKey } from './cells.js';
import { Matrix } from './matrix.js';

interface Props {
  matrix: AccessMatrixData;
  proof: AccessProofData | undefined;
  showsFunctions: boolean;
}

export function AccessView({ matrix: { roles, objects }, proof, showsFunctions }: Props): ReactNode {
  const [filter, setFilter] = useParam('q');
  const [show = '', setShow] = useParam('show');
  const [[objectId], [role], [command]] = [useParam('object'), useParam('role'), useParam('command')];
  const proofs = useMemo(
    () => new Map(proof?.cells.map((cell) => [cellKey(cell.objectId, cell.role, cell.command), cell])),
    [proof],
  );

  const ofKind = objects.filter(({ kind }) => (kind === 'function') === showsFunctions);
  const isReachable = ({ cells }: AccessObject): boolean => cells.some(({ level }) => level !== 'none');
  const isOpen = ({ id, cells }: AccessObject): boolean =>
    cells.some((cell) => cell.reachesOthers || proofs.get(cellKey(id, cell.role, cell.command))?.outcome === 'open');
  const [reachable, open] = [ofKind.filter(isReachable), ofKind.filter(isOpen)];
  const shown = (show === 'open' ? open : show === 'reachable' ? reachable : ofKind).filter(({ id }) =>
    matches(filter, id),
  );
  const object = ofKind.find(({ id }) => id === objectId);
  const cell = object?.cells.find((each) => each.role === role && each.command === command);
  const selected = object && cell && cellKey(object.id, cell.role, cell.command);
  const choices = [
    ['', 'All'],
    ['reachable', `Reachable ${reachable.length}`],
    ['open', `Open to others ${open.length}`],
  ] as const;

  return (
    <div className="panes">
      <div className="pane">
        <div className="toolbar">
          <FilterInput
            label={showsFunctions ? 'Filter functions' : 'Filter tables and views'}
            value={filter}
            onChange={setFilter}
          />
          <Segmented<string> hideLabel label="Show" value={show} onChange={setShow} choices={choices} />
          {!cell && <span className="muted small push">Choose a cell to see what is behind it</span>}
        </div>
        {shown.length > 0 ? (
          <Matrix
            objects={shown}
            roles={roles}
            commands={showsFunctions ? ['execute'] : ['select', 'insert', 'update', 'delete']}
            proofs={proofs}
            selected={selected}
          />
        ) : (
          <EmptyState
            icon={SearchX}
            title={
              ofKind.length > 0
                ? 'Nothing matches'
                : `There are no ${showsFunctions ? 'functions' : 'tables or views'} yet`
            }
          />
        )}
      </div>
      {selected && (
        <CellInspector
          object={object}
          cell={cell}
          proof={proofs.get(selected)}
          onClose={() => setParams({ object: undefined, role: undefined, command: undefined })}
        />
      )}
    </div>
  );
}
