import './dialog.css';
import { X } from 'lucide-react';
import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';
import { Button, IconButton } from './button.js';

interface ModalProps {
  className: string;
  label: string;
  /** Absent while the dialog must stay, such as during an apply. */
  onClose?(): void;
  children: ReactNode;
}

/** The browser's own modal, which keeps the focus inside and gives it back. It is open while it is mounted. */
export function Modal({ className, label, onClose, children }: ModalProps): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    dialog?.querySelector<HTMLElement>('input:not([type=checkbox])')?.focus();
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={ref}
      className={className}
      aria-label={label}
      closedby={onClose ? 'any' : 'none'}
      onCancel={(event) => {
        event.preventDefault();
        onClose?.();
      }}
    >
      {children}
    </dialog>
  );
}

interface DialogProps {
  title: string;
  wide?: boolean;
  busy?: boolean;
  /** The button that does the deed. Without it, the dialog only informs. */
  submit?: { label: string; danger?: boolean; disabled?: boolean; run(): void };
  onClose(): void;
  children: ReactNode;
}

export function Dialog({ title, wide, busy, submit, onClose, children }: DialogProps): ReactNode {
  const formId = useId();
  return (
    <Modal className={wide ? 'dialog wide' : 'dialog'} label={title} onClose={busy ? undefined : onClose}>
      <div className="panel-header">
        <h2 className="grow breakable">{title}</h2>
        <IconButton icon={X} label="Close dialog" disabled={busy} onClick={onClose} />
      </div>
      <form
        id={formId}
        className="scroll padded stack dialog-body"
        onSubmit={(event) => {
          event.preventDefault();
          if (!busy && !submit?.disabled) submit?.run();
        }}
      >
        {children}
      </form>
      <div className="panel-footer">
        <Button disabled={busy} onClick={onClose}>
          {submit ? 'Cancel' : 'Close'}
        </Button>
        {submit && (
          <Button
            type="submit"
            form={formId}
            variant={submit.danger ? 'danger' : 'primary'}
            busy={busy}
            disabled={submit.disabled}
          >
            {submit.label}
          </Button>
        )}
      </div>
    </Modal>
  );
}
