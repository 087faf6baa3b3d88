import { Refusal } from '../refusal.js';

const ADVICE =
  'Send the header "Authorization: Bearer TOKEN". Make a token with "rolebook token create NAME --scope read".';

/** `error` is RFC 6750's code, for credentials that were sent. */
export function unauthenticated(fault: string, error?: 'invalid_token'): Refusal {
  const challenge = `Bearer realm="rolebook"${error ? `, error="${error}"` : ''}`;
  return new Refusal(
    401,
    { code: 'UNAUTHENTICATED', message: `${fault} ${ADVICE}` },
    { 'www-authenticate': challenge },
  );
}
