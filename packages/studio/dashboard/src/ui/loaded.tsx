import { CircleAlert, RotateCw } from 'lucide-react';
import type { ReactNode } from 'react';
import { ApiError } from '../api/request.js';
import type { Query } from '../api/use-tool.js';
import { Button } from './button.js';
import { EmptyState } from './empty-state.js';
import { Loading } from './loading.js';

interface Props<Data> {
  query: Query<Data>;
  /** What is being done, until the tool says so itself. */
  label?: string;
  children(data: Data): ReactNode;
}

/** An error replaces older data, since a verdict about earlier files would pass for one about these. */
export function Loaded<Data>({ query, label, children }: Props<Data>): ReactNode {
  const { data, error, isFetching, progress, refetch } = query;
  if (error) {
    const retry = (
      <Button icon={RotateCw} busy={isFetching} onClick={() => refetch()}>
        Try again
      </Button>
    );
    return (
      <EmptyState icon={CircleAlert} tone="bad" title={error.message} actions={retry}>
        {error instanceof ApiError && error.hint}
      </EmptyState>
    );
  }
  return data === undefined ? <Loading label={progress ?? label} /> : children(data);
}
