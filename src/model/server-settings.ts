import { quote } from './errors.js';
import { defaultLimits } from './limits.js';

// Checks of the server's settings, shared by the command line and the library.

/** The longest delay that `setTimeout` accepts. */
const HIGHEST_LIMIT = 2 ** 31 - 1;

/** A sentence that says why a limit cannot be set to this value, or undefined if it can. */
export function limitFault(name: string, value: unknown): string | undefined {
  if (!Object.hasOwn(defaultLimits, name))
    return `There is no limit ${quote(name)}. The limits are ${Object.keys(defaultLimits).join(', ')}.`;
  if (typeof value === 'number' && Number.isInteger(value) && value >= 1 && value <= HIGHEST_LIMIT) return undefined;
  return `Give ${name} a whole number from 1 to ${HIGHEST_LIMIT}, as in ${name}=100.`;
}

export function isHostName(typed: string): boolean {
  return /^([\w.-]+|\[[\da-f:]+\])$/i.test(typed);
}

/** The origin as a browser sends it. Undefined if the text is no origin. */
export function originOf(typed: string): string | undefined {
  const origin = /^([a-z][\w+.-]*:\/\/[^/*?#@\s]+)\/?$/i.exec(typed)?.[1];
  if (!origin || !URL.canParse(origin)) return undefined;
  return /^https?:/i.test(origin) ? new URL(origin).origin : origin;
}

/** Whether the text is an http(s) URL to which a query can be added. */
export function isPublicUrl(typed: unknown): boolean {
  return typeof typed === 'string' && /^https?:\/\/[^\s?#@"<>]+$/i.test(typed) && URL.canParse(typed);
}
