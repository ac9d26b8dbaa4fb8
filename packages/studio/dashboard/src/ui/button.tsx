import './button.css';
import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';
import { Link } from 'wouter';
import { Spinner } from './loading.js';

interface Look {
  variant?: 'primary' | 'danger' | 'plain' | 'ghost';
  icon?: LucideIcon;
  small?: boolean;
  children?: ReactNode;
}

type ButtonProps = Look & ComponentProps<'button'> & { busy?: boolean };

/** A busy button ignores clicks but is not disabled, which would take the keyboard's focus from it. */
export function Button({
  variant = 'plain',
  icon: Icon,
  small,
  busy,
  children,
  onClick,
  ...rest
}: ButtonProps): ReactNode {
  return (
    <button
      type="button"
      className="button"
      data-variant={variant}
      data-small={small}
      aria-disabled={busy || undefined}
      onClick={busy ? (event) => event.preventDefault() : onClick}
      {...rest}
    >
      {busy ? <Spinner /> : Icon && <Icon />}
      {children}
    </button>
  );
}

export function IconButton({ label, ...rest }: ButtonProps & { label: string; icon: LucideIcon }): ReactNode {
  return <Button variant="ghost" data-square aria-label={label} title={label} {...rest} />;
}

export function LinkButton({ variant = 'plain', icon: Icon, small, to, children }: Look & { to: string }): ReactNode {
  return (
    <Link className="button" data-variant={variant} data-small={small} href={to}>
      {Icon && <Icon />}
      {children}
    </Link>
  );
}
