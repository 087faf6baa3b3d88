import { useEffect } from 'react';

/** For a shortcut that works anywhere, but not while someone is typing. */
export function useKey(handle: (event: KeyboardEvent) => void): void {
  useEffect(() => {
    const onKey = (event: KeyboardEvent): void => {
      if (!document.querySelector('input[type=search]:focus, dialog[open]')) handle(event);
    };
    addEventListener('keydown', onKey);
    return () => removeEventListener('keydown', onKey);
  });
}
