import './states.css';
import { LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';

export function Spinner(): ReactNode {
  return <LoaderCircle className="spinner" />;
}

export function Working({ children }: { children: ReactNode }): ReactNode {
  return (
    <span className="row muted" role="status" data-loading>
      <Spinner />
      <span className="truncate">{children}</span>
    </span>
  );
}

export function Loading({ label = 'Loading' }: { label?: string }): ReactNode {
  return (
    <div className="skeleton">
      <Working>{label}</Working>
      <i />
      <i />
      <i />
    </div>
  );
}
