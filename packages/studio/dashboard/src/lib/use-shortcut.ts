import { useEffect, useEffectEvent } from 'react';

export const MODIFIER: string = /Mac|iPhone|iPad/.test(navigator.userAgent) ? '⌘' : 'Ctrl';

const isTyping = ({ target }: KeyboardEvent): boolean =>
  target instanceof HTMLElement && (target.isContentEditable || target.matches('input, textarea, select'));

/** `mod+s` is Ctrl or Command with S. A plain key does nothing while the user types, and none does under a dialog. */
export function useShortcut(shortcut: string | undefined, action: () => void): void {
  const onKeyDown = useEffectEvent((event: KeyboardEvent) => {
    const hasModifier = event.metaKey || event.ctrlKey;
    if (`${hasModifier ? 'mod+' : ''}${event.key?.toLowerCase()}` !== shortcut || event.altKey) return;
    if ((!hasModifier && isTyping(event)) || document.querySelector('dialog[open]')) return;
    event.preventDefault();
    action();
  });
  useEffect(() => {
    const listener = (event: KeyboardEvent): void => onKeyDown(event);
    window.addEventListener('keydown', listener);
    return () => window.removeEventListener('keydown', listener);
  }, []);
}
