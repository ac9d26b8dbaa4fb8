import { isValidElement, type ReactNode } from 'react';
import Markdown, { type Components } from 'react-markdown';
import { SqlBlock } from '../sql/sql-block.js';

const COMPONENTS: Components = {
  // The dialog's title is the rule's code.
  h1: () => null,
  h2: ({ children }) => <h3>{children}</h3>,
  // Links between the docs lead nowhere from here.
  a: ({ children }) => children,
  pre: ({ children }) => isValidElement<{ children: string }>(children) && <SqlBlock sql={children.props.children} />,
};

export function RulePage({ markdown }: { markdown: string }): ReactNode {
  return (
    <div className="rule-page">
      <Markdown components={COMPONENTS}>{markdown}</Markdown>
    </div>
  );
}
