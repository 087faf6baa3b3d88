import { Refusal } from '../refusal.js';

const ADVICE =
  'Send the header "Authorization: Bearer TOKEN". Make a token with "rolebook token create NAME --scope read".';

/** A 401 with its challenge. Give `error`, the code from RFC 6750, if the request did send credentials. */
export function unauthenticated(fault: string, error?: 'invalid_token'): Refusal {
  const challenge = `Bearer realm="rolebook"${error ? `, error="${error}"` : ''}`;
  const message = `${fault} ${ADVICE}`;
  return new Refusal(401, { code: 'UNAUTHENTICATED', message }, { 'www-authenticate': challenge });
}
