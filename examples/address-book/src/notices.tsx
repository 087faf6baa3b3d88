import { createContext, type ReactNode, use, useState } from 'react';
import { messageOf, write } from './client';
import { graphql } from './generated';
import { Icon } from './icon';
import { useKey } from './use-key';

const Undo = graphql(`
  mutation Undo($transaction: ID!) {
    undo(input: { transaction: $transaction }) { transaction }
  }
`);

export interface Notice {
  text: string;
  details?: string[];
  /** From a mutation's payload. With it, the notice offers to undo. */
  transaction?: string | null;
}

/** Shows how a write ended: its notice, or why it was refused. */
type Report = (outcome: Notice | Promise<Notice>) => Promise<void>;

const Reporter = createContext<Report>(async () => {});
export const useReport = (): Report => use(Reporter);

export function Notices({ children }: { children: ReactNode }): ReactNode {
  const [notice, setNotice] = useState<Notice & { failed?: true }>();
  const report: Report = (outcome) =>
    Promise.resolve(outcome).then(setNotice, (error) => setNotice({ text: messageOf(error), failed: true }));

  function undo(): void {
    if (!notice?.transaction) return;
    setNotice({ text: 'Undoing…' });
    report(write(Undo, { transaction: notice.transaction }).then(() => ({ text: 'Undone.' })));
  }

  useKey(({ key, ctrlKey, metaKey }) => key === 'z' && (ctrlKey || metaKey) && undo());

  return (
    <Reporter value={report}>
      {children}
      <div role="status">
        {notice && (
          <div className="notice" data-failed={notice.failed}>
            <p>
              {notice.text}
              {notice.details && <small>{notice.details.join('\n')}</small>}
            </p>
            {notice.transaction && (
              <button type="button" onClick={undo} aria-keyshortcuts="Control+Z">
                Undo
              </button>
            )}
            <button type="button" aria-label="Dismiss" onClick={() => setNotice(undefined)}>
              <Icon name="close" />
            </button>
          </div>
        )}
      </div>
    </Reporter>
  );
}
