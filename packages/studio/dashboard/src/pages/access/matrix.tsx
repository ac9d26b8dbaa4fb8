import type { AccessCell, AccessObject, ProofCell } from '@sbtools/sdk';
import { Eye, SquareFunction, Table2 } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import { sentenceCase, withoutPublic } from '../../lib/format.js';
import { setParams } from '../../lib/url-state.js';
import { Badge, ToneIcon } from '../../ui/badge.js';
import { usePaged } from '../../ui/use-paged.js';
import { type Command, cellKey, levelLabel, levelTone, proofVerdict } from './cells.js';

const KIND_ICONS = { table: Table2, view: Eye, function: SquareFunction };

const MOVES: Record<string, [rows: number, columns: number]> = {
  ArrowUp: [-1, 0],
  ArrowDown: [1, 0],
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
};

function moveFocus(event: KeyboardEvent<HTMLTableElement>): void {
  const move = MOVES[event.key];
  const cell = document.activeElement?.closest('td');
  const row = cell?.closest('tr');
  if (!move || !cell || !row) return;
  event.preventDefault();
  event.currentTarget.rows[row.rowIndex + move[0]]?.cells[cell.cellIndex + move[1]]?.querySelector('button')?.focus();
}

interface Props {
  objects: AccessObject[];
  roles: string[];
  commands: Command[];
  proofs: ReadonlyMap<string, ProofCell>;
  /** The key of a cell. */
  selected: string | undefined;
}

/** It is one stop for the Tab key, and the arrow keys move within it. */
export function Matrix({ objects, roles, commands, proofs, selected }: Props): ReactNode {
  const { shown, more } = usePaged(objects, 250);
  const columns = roles.flatMap((role) =>
    commands.map((command) => ({ role, command, isFirst: command === commands[0] })),
  );
  const keys = shown.flatMap(({ id }) => columns.map(({ role, command }) => cellKey(id, role, command)));
  const tabStop = keys.find((key) => key === selected) ?? keys[0];
  return (
    <div className="scroll">
      <table className="table matrix" aria-label="Access by role and command" onKeyDown={moveFocus}>
        <thead>
          <tr>
            <th rowSpan={2}>Object</th>
            {roles.map((role) => (
              <th key={role} colSpan={commands.length} scope="colgroup" className="mono" data-first>
                <strong>{role}</strong>
              </th>
            ))}
          </tr>
          <tr>
            {columns.map(({ role, command, isFirst }) => (
              <th key={`${role} ${command}`} scope="col" data-first={isFirst}>
                {sentenceCase(command)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {shown.map((object) => (
            <tr key={object.id}>
              <ObjectName object={object} />
              {columns.map(({ role, command, isFirst }) => {
                const key = cellKey(object.id, role, command);
                const cell = object.cells.find((each) => each.role === role && each.command === command);
                return (
                  <td key={key} data-first={isFirst}>
                    {cell && (
                      <Cell
                        objectId={object.id}
                        cell={cell}
                        proof={proofs.get(key)}
                        isSelected={key === selected}
                        isTabStop={key === tabStop}
                      />
                    )}
                  </td>
                );
              })}
            </tr>
          ))}
        </tbody>
      </table>
      {more}
    </div>
  );
}

function ObjectName({ object: { id, kind, served } }: { object: AccessObject }): ReactNode {
  const Icon = KIND_ICONS[kind];
  return (
    <th scope="row">
      <span className="row">
        <Icon className="muted" />
        <span className="mono object-name" title={id}>
          {withoutPublic(id)}
        </span>
        {!served && <Badge title="The API does not serve its schema">Not served</Badge>}
      </span>
    </th>
  );
}

function Cell(props: {
  objectId: string;
  cell: AccessCell;
  proof?: ProofCell;
  isSelected: boolean;
  isTabStop: boolean;
}): ReactNode {
  const { objectId, cell, proof, isSelected, isTabStop } = props;
  const { role, command, level, reason } = cell;
  const verdict = proof && proofVerdict(proof);
  return (
    <button
      type="button"
      className="access-cell"
      data-tone={levelTone(cell)}
      tabIndex={isTabStop ? 0 : -1}
      title={reason}
      aria-label={[levelLabel(cell), `${role} ${command} ${objectId}`, verdict?.label].filter(Boolean).join(', ')}
      aria-pressed={isSelected}
      onClick={() => setParams({ object: objectId, role, command })}
    >
      {level === 'none' ? '–' : levelLabel(cell)}
      {verdict && (level !== 'none' || proof.outcome === 'open') && <ToneIcon tone={verdict.tone} />}
    </button>
  );
}
