import { Database } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { useProject } from '../api/queries.js';
import { Badge } from './badge.js';
import { TextField } from './fields.js';

/** Shows the database that a dialog is about to change. One that is remote or protected must be typed out. */
export function useTargetConfirmation(): { isConfirmed: boolean; target: ReactNode } {
  const [typed, setTyped] = useState('');
  const project = useProject().data;
  if (!project) return { isConfirmed: false, target: null };
  const { target, environment } = project;
  const word = target.remote || environment?.protected ? (environment?.name ?? target.database) : undefined;
  return {
    isConfirmed: word === undefined || typed.trim() === word,
    target: (
      <>
        <div className="row target-line">
          <Database className="muted" />
          <span className="mono grow breakable">{target.label}</span>
          {environment && <Badge tone={environment.protected ? 'bad' : 'muted'}>{environment.name}</Badge>}
          {target.remote && <Badge tone="warn">Remote</Badge>}
        </div>
        {word !== undefined && <TextField label={`Type ${word} to confirm`} value={typed} onChange={setTyped} />}
      </>
    ),
  };
}
