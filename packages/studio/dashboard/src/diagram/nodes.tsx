import type { Column, Table } from '@sbtools/schema';
import { Handle, type Node, type NodeProps, Position } from '@xyflow/react';
import { KeyRound, Link2, Shield, ShieldOff } from 'lucide-react';
import { type ReactNode, useContext } from 'react';
import { shortType } from '../lib/format.js';
import { HighlightContext } from './highlight.js';
import type { TableModel } from './model.js';

export type TableNode = Node<{ model: TableModel; columns?: Column[] }, 'table'>;
export type SchemaNode = Node<{ name: string }, 'schema'>;

function Handles({ id }: { id?: string }): ReactNode {
  return (
    <>
      <Handle id={id} type="source" position={Position.Left} isConnectable={false} />
      <Handle id={id} type="target" position={Position.Right} isConnectable={false} />
    </>
  );
}

/** A card when it is given columns, and otherwise one line of the outline. */
export function TableView({ data: { model, columns } }: NodeProps<TableNode>): ReactNode {
  const { colouring, selected, related, select, hover } = useContext(HighlightContext);
  const { id, table, entity } = model;
  const RlsIcon = table.rlsEnabled ? Shield : ShieldOff;
  const hidden = table.columns.length - (columns?.length ?? 0);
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
        <span className="truncate">{table.name}</span>
        {columns && table.schema !== 'public' && <span className="muted truncate column-type">{table.schema}</span>}
        {colouring === 'confidence' && <span className="toned push">{entity?.confidence?.toFixed(2)}</span>}
        <Handles />
      </button>
      {columns && (
        <ul>
          {columns.map((column) => (
            <li key={column.name}>
              <KeyMark table={table} column={column.name} />
              <span className="truncate">{column.name}</span>
              <span className="muted truncate column-type">{shortType(column.type)}</span>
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

export function SchemaView({ data }: NodeProps<SchemaNode>): ReactNode {
  return <div className="schema-node truncate">{data.name}</div>;
}
