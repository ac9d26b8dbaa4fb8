import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useTool } from '../../api/use-tool.js';
import { plural, shortType } from '../../lib/format.js';
import { IconButton } from '../../ui/button.js';
import { Loaded } from '../../ui/loaded.js';
import type { KeptData } from './kept-data.js';

const PAGE_SIZE = 100;
const SHOWN_CHARACTERS = 2000;

function Cell({ value }: { value: unknown }): ReactNode {
  if (value === null || value === undefined) return <td className="muted">NULL</td>;
  const text = String(value).slice(0, SHOWN_CHARACTERS);
  return <td title={text}>{text}</td>;
}

/** A page of the rows. `children` go in the bar below them. */
export function KeptRows({ kept: { name, rowCount }, children }: { kept: KeptData; children: ReactNode }): ReactNode {
  const [offset, setOffset] = useState(0);
  const page = useTool(
    'recover-rows',
    { name, limit: PAGE_SIZE, offset },
    { sources: ['database'], keepPrevious: true },
  );
  const end = Math.min(offset + PAGE_SIZE, rowCount);
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it */}
      <section className="scroll" aria-label="Kept rows" tabIndex={0}>
        <Loaded query={page}>
          {({ columns, rows, offset: first }) => (
            <table className="table data-grid mono">
              <thead>
                <tr>
                  {columns.map((column) => (
                    <th key={column.name}>
                      <strong>{column.name}</strong> {shortType(column.type)}
                    </th>
                  ))}
                </tr>
              </thead>
              <tbody>
                {[...rows.entries()].map(([position, row]) => (
                  <tr key={first + position}>
                    {columns.map((column) => (
                      <Cell key={column.name} value={row[column.name]} />
                    ))}
                  </tr>
                ))}
              </tbody>
            </table>
          )}
        </Loaded>
      </section>
      <div className="row grid-footer small muted">
        <p className="grow truncate">{children}</p>
        {rowCount > PAGE_SIZE && `${(offset + 1).toLocaleString('en-US')}–${end.toLocaleString('en-US')} of `}
        {plural(rowCount, 'row')}
        <IconButton
          small
          icon={ChevronLeft}
          label="Previous page"
          disabled={offset === 0}
          onClick={() => setOffset(offset - PAGE_SIZE)}
        />
        <IconButton
          small
          icon={ChevronRight}
          label="Next page"
          disabled={end >= rowCount}
          onClick={() => setOffset(end)}
        />
      </div>
    </>
  );
}
