import { Bug } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { Button } from '../ui/button.js';
import { EmptyState } from '../ui/empty-state.js';

interface Props {
  resetOn: string;
  children: ReactNode;
}

/** Keeps a fault in one page from blanking the others. */
export class CrashBoundary extends Component<Props, { error?: Error }> {
  override state: { error?: Error } = {};

  static getDerivedStateFromError(error: Error): { error: Error } {
    return { error };
  }

  override componentDidUpdate({ resetOn }: Props): void {
    if (this.state.error && resetOn !== this.props.resetOn) this.setState({ error: undefined });
  }

  override render(): ReactNode {
    if (!this.state.error) return this.props.children;
    const reload = <Button onClick={() => location.reload()}>Reload</Button>;
    return (
      <EmptyState icon={Bug} tone="bad" title="This page could not be drawn" actions={reload}>
        {this.state.error.message}
      </EmptyState>
    );
  }
}
