import type { Column, Table } from '@sbtools/schema';
import { Handle, type Node, type NodeProps, Position } from '@xyflow/react';
import { KeyRound, Link2, Shield, ShieldOff, Table2 } from 'lucide-react';
import { type ReactNode, useContext } from 'react';
import { shortType, withoutPublic } from '../lib/format.js';
import { HighlightContext } from './highlight.js';
import { SHADES, type TableModel } from './model.js';

export type TableNode = Node<{ model: TableModel; columns?: Column[]; countsHidden: boolean }, 'table'>;

function Handles({ id }: { id?: string }): ReactNode {
  return (
    <>
      <Handle id={id} type="source" position={Position.Left} isConnectable={false} />
      <Handle id={id} type="target" position={Position.Right} isConnectable={false} />
    </>
  );
}

/** Where a foreign key leads says more than its type, above all when that table is far away or not drawn. */
function describe({ constraints }: Table, { name, type }: Column): string {
  const target = constraints.find(({ references, columns }) => references && columns.at(-1) === name)?.references;
  return target ? `→ ${withoutPublic(target.table)}` : shortType(type);
}

/** A card when it is given columns, and otherwise its name alone. */
export function TableView({ data: { model, columns, countsHidden } }: NodeProps<TableNode>): ReactNode {
  const { colouring, selected, related, select, hover } = useContext(HighlightContext);
  const { id, table, entity } = model;
  // Without row-level security is the usual state of a table that no API role reaches.
  const RlsIcon = table.rlsEnabled ? Shield : model.rls === SHADES.rls.exposed ? ShieldOff : Table2;
  const hidden = countsHidden ? table.columns.length - (columns?.length ?? 0) : 0;
  return (
    <div
      className={columns ? 'table-node card' : 'table-node chip'}
      data-tone={model[colouring].tone}
      data-selected={id === selected}
      data-faded={related !== undefined && !related.has(id)}
      onPointerEnter={() => hover(id)}
      onPointerLeave={() => hover(undefined)}
    >
      <button
        type="button"
        className="table-node-name"
        title={`${id}: ${model.rls.label}`}
        aria-pressed={id === selected}
        onClick={() => select(id)}
      >
        <RlsIcon className="toned" data-tone={model.rls.tone} />
        <span className="truncate">{model.label}</span>
        {colouring === 'confidence' && <span className="toned push">{entity?.confidence?.toFixed(2)}</span>}
        <Handles />
      </button>
      {columns && columns.length + hidden > 0 && (
        <ul>
          {columns.map((column) => (
            <li key={column.name}>
              <KeyMark table={table} column={column.name} />
              <span className="truncate">{column.name}</span>
              <span className="muted truncate column-type">{describe(table, column)}</span>
              <Handles id={column.name} />
            </li>
          ))}
          {hidden > 0 && <li className="muted more-columns">{hidden} more</li>}
        </ul>
      )}
    </div>
  );
}

export function KeyMark({ table, column }: { table: Table; column: string }): ReactNode {
  const isIn = (type: string): boolean =>
    table.constraints.some((key) => key.type === type && key.columns.includes(column));
  if (isIn('primary_key')) return <KeyRound className="key-mark" role="img" aria-label="Primary key" />;
  return isIn('foreign_key') ? (
    <Link2 className="key-mark" role="img" aria-label="Foreign key" />
  ) : (
    <span className="key-mark" />
  );
}
