import { type ReactNode, useId, useLayoutEffect, useRef } from 'react';

interface DialogProps {
  title: string;
  /** Called for Escape. Without it, the dialog stays. */
  onCancel?(): void;
  /** Hides the page behind it. */
  isOpaque?: boolean;
  children: ReactNode;
}

export function Dialog({ title, onCancel, isOpaque, children }: DialogProps): ReactNode {
  const id = useId();
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    // Closing it gives the focus back to what opened it.
    return () => dialog?.close();
  }, []);
  return (
    <dialog
      ref={element}
      aria-labelledby={id}
      data-opaque={isOpaque}
      onCancel={(event) => {
        event.preventDefault();
        onCancel?.();
      }}
      // A browser closes it at a second Escape, whatever the page says.
      onClose={() => element.current?.showModal()}
    >
      <h2 id={id}>{title}</h2>
      {children}
    </dialog>
  );
}
