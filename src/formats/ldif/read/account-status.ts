import type { UnreadValues } from './entry.js';

/** ACCOUNTDISABLE, among the flags of Active Directory's `userAccountControl`. */
const DISABLED_FLAG = 2;

const unlessTrue = (text: string): boolean | undefined =>
  /^(?:true|false)$/i.test(text) ? /^f/i.test(text) : undefined;

/** Whether each server's own attribute says that the account is enabled. Undefined for a value that says neither. */
const IS_ENABLED: Readonly<Record<string, (text: string) => boolean | undefined>> = {
  useraccountcontrol: (text) => (/^\d{1,10}$/.test(text) ? (Number(text) & DISABLED_FLAG) === 0 : undefined),
  'msds-useraccountdisabled': unlessTrue,
  nsaccountlock: unlessTrue,
  logindisabled: unlessTrue,
  sambaacctflags: (text) => (/^\[[A-Z ]*\]$/.test(text) ? !text.includes('D') : undefined),
};

/** Undefined if the entry does not say. */
export function isEnabled(unread: UnreadValues): boolean | undefined {
  let verdict: boolean | undefined;
  for (const name in IS_ENABLED) {
    const [text] = unread.peek(name);
    if (text !== undefined && verdict !== false) verdict = IS_ENABLED[name]?.(text) ?? verdict;
  }
  return verdict;
}
