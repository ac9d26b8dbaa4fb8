import { type ReactNode, useState } from 'react';
import { Button } from './button.js';

/** The first of a long list, and a button that shows more of it. Thousands of rows would make typing lag. */
export function usePaged<Item>(items: readonly Item[], pageSize = 100): { shown: Item[]; more: ReactNode } {
  const [limit, setLimit] = useState(pageSize);
  const hidden = items.length - limit;
  const more = hidden > 0 && (
    <div className="row padded">
      <Button small onClick={() => setLimit(limit * 4)}>
        Show more
      </Button>
      <span className="muted small">{hidden.toLocaleString('en-US')} not shown</span>
    </div>
  );
  return { shown: items.slice(0, limit), more };
}
