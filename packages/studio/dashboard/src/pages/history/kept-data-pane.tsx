import './history.css';
import { useMutation } from '@tanstack/react-query';
import { ArchiveRestore, Download, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { formatBytes, formatTime } from '../../lib/format.js';
import { href, setParams } from '../../lib/url-state.js';
import { Badge } from '../../ui/badge.js';
import { Button, IconButton } from '../../ui/button.js';
import { ErrorNotice } from '../../ui/notice.js';
import { downloadRows, type KeptData, sourceOf } from './kept-data.js';
import { KeptRows } from './kept-rows.js';
import { PurgeDialog } from './purge-dialog.js';
import { RestoreDialog } from './restore-dialog.js';

const KINDS: Record<KeptData['kind'], string> = {
  soft_drop_table: 'Dropped table',
  soft_drop_column: 'Dropped column',
  soft_drop_sequence: 'Dropped sequence',
  archive_table: 'Archived rows',
  archive_column: 'Dropped column, export only',
  backup_column: 'Values before a change',
};

export function KeptDataPane({ kept }: { kept: KeptData }): ReactNode {
  const [dialog, setDialog] = useState<'restore' | 'purge'>();
  const download = useMutation({ mutationFn: (format: 'csv' | 'jsonl') => downloadRows(kept, format) });
  const exportButton = (format: 'csv' | 'jsonl', label: string): ReactNode => (
    <Button
      icon={Download}
      aria-label={`Export ${label}`}
      busy={download.isPending && download.variables === format}
      onClick={() => download.mutate(format)}
    >
      {label}
    </Button>
  );
  function askToRestore(): void {
    // A restore can keep what it replaces, which would otherwise become the first entry and be shown instead.
    setParams({ name: kept.name });
    setDialog('restore');
  }
  return (
    <div className="pane">
      <div className="toolbar kept-toolbar">
        <h2 className="mono truncate">{sourceOf(kept)}</h2>
        <Badge>{KINDS[kept.kind]}</Badge>
        {kept.restoredAt && (
          <Badge tone="good" title={formatTime(kept.restoredAt)}>
            Restored
          </Badge>
        )}
        <div className="row push">
          <IconButton icon={Trash2} label="Purge…" onClick={() => setDialog('purge')} />
          {exportButton('csv', 'CSV')}
          {exportButton('jsonl', 'JSON Lines')}
          <Button
            variant={kept.restoredAt ? 'plain' : 'primary'}
            icon={ArchiveRestore}
            disabled={kept.kind === 'archive_column'}
            onClick={askToRestore}
          >
            Restore…
          </Button>
        </div>
      </div>
      <ErrorNotice banner error={download.error} />
      <KeptRows kept={kept}>
        {formatBytes(kept.bytes)} · kept by{' '}
        <Link className="link" href={href('/history', { id: kept.migrationId })}>
          {kept.migrationId}
        </Link>
      </KeptRows>
      {dialog === 'restore' && <RestoreDialog kept={kept} onClose={() => setDialog(undefined)} />}
      {dialog === 'purge' && <PurgeDialog kept={kept} onClose={() => setDialog(undefined)} />}
    </div>
  );
}
