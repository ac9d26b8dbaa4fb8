import { useEffect, useState } from 'react';

/** The text as it was once it had stopped changing for `delayMs`. */
export function useDebounced<Text extends string | undefined>(text: Text, delayMs: number): Text {
  const [settled, setSettled] = useState(text);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(text), delayMs);
    return () => clearTimeout(timer);
  }, [text, delayMs]);
  return settled;
}
