import type { Caller as DirectoryCaller } from '../directory/index.js';
import { RolebookError } from '../model/errors.js';
import { SCOPES } from '../model/scope.js';
import { isText, optional } from '../model/untyped-values.js';
import { checkOptions, isRecord } from './options.js';
import type { Caller } from './types/caller.js';

/**
 * Checks and converts the `Caller` of the host application. A mistake in it is the host's fault, not the client's,
 * so it throws a `TypeError`. It is strict, since a writer whose `user` went missing could change everyone.
 */
export function directoryCaller(caller: Caller): DirectoryCaller {
  try {
    checkOptions('the caller', caller, {
      scope: [(value) => SCOPES.some((scope) => scope === value), `one of ${SCOPES.join(', ')}`],
      name: optional([isName, 'text']),
      user: [(value) => !('user' in caller) || isUserRef(value), 'exactly one of id and subject, or leave it out'],
    });
  } catch (error) {
    // The log cuts a message short at its first quote.
    throw error instanceof RolebookError ? new TypeError(error.message.replaceAll('"', '')) : error;
  }
  const { name, scope, user } = caller;
  const userRef = user && (user.id === undefined ? { subject: user.subject } : { id: user.id });
  return { name, scope, user: userRef, confined: userRef !== undefined };
}

function isName(value: unknown): boolean {
  return isText(value) && value !== '';
}

function isUserRef(user: unknown): boolean {
  const given = isRecord(user) ? Object.entries(user).filter(([, value]) => value !== undefined) : [];
  return given.length === 1 && given.every(([key, value]) => (key === 'id' || key === 'subject') && isName(value));
}
