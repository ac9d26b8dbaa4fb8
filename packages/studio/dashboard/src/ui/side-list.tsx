import './side-list.css';
import { type KeyboardEvent, type ReactNode, useEffect, useRef } from 'react';
import { Link } from 'wouter';

const NEIGHBOURS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1 };

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const step = NEIGHBOURS[event.key];
  const links: Element[] = [...event.currentTarget.querySelectorAll('a')];
  const next = step && links[links.indexOf(document.activeElement ?? event.currentTarget) + step];
  if (!(next instanceof HTMLElement)) return;
  event.preventDefault();
  next.focus();
}

/** A list beside a detail view. It is one stop for the Tab key, and the arrow keys move within it. */
export function SideList({
  label,
  header,
  children,
}: {
  label: string;
  header?: ReactNode;
  children: ReactNode;
}): ReactNode {
  const list = useRef<HTMLElement>(null);
  useEffect(() => {
    // With nothing selected, the first item is the way in.
    const links = [...(list.current?.querySelectorAll('a') ?? [])];
    const stop = links.find((link) => link.hasAttribute('aria-current')) ?? links[0];
    for (const link of links) link.tabIndex = link === stop ? 0 : -1;
  });
  return (
    <div className="side-list">
      {header && <div className="toolbar">{header}</div>}
      <nav ref={list} className="scroll" aria-label={label} onKeyDown={moveFocus}>
        {children}
      </nav>
    </div>
  );
}

const reveal = (element: HTMLElement | null): void => element?.scrollIntoView({ block: 'nearest' });

interface ItemProps {
  to: string;
  selected: boolean;
  icon: ReactNode;
  title: string;
  detail?: string;
  trailing?: ReactNode;
}

export function SideListItem({ to, selected, icon, title, detail, trailing }: ItemProps): ReactNode {
  return (
    <Link
      href={to}
      className="side-item"
      title={title}
      aria-current={selected || undefined}
      ref={selected ? reveal : undefined}
    >
      {icon}
      <span className="grow">
        <span className="truncate side-item-title">{title}</span>
        {detail && <span className="truncate side-item-detail">{detail}</span>}
      </span>
      {trailing}
    </Link>
  );
}
