import type { JWTPayload } from 'jose';

/** Matches a JWT whose claim equals the value, is a list that contains it, or is an object that has it as a key. */
export interface ClaimRule {
  readonly claim: string;
  readonly value: string;
}

export function meetsAny(claims: JWTPayload, rules: readonly ClaimRule[] = []): boolean {
  return rules.some(({ claim, value }) => claimMatches(claimAt(claims, claim), value, claim));
}

/** Entra leaves out `groups` for someone in more than 200, and says so in another claim. */
export function lacksGroups({ _claim_names: elsewhere, hasgroups }: JWTPayload): boolean {
  return hasgroups === true || Object.hasOwn(Object(elsewhere), 'groups');
}

/** Dots lead into nested claims. A claim's own name may hold dots too, as `https://example.org/roles` does. */
export function claimAt(claims: unknown, path: string): unknown {
  if (typeof claims !== 'object' || claims === null) return undefined;
  for (const [name, value] of Object.entries(claims)) {
    if (name === path) return value;
    const nested = path.startsWith(`${name}.`) ? claimAt(value, path.slice(name.length + 1)) : undefined;
    if (nested !== undefined) return nested;
  }
  return undefined;
}

function claimMatches(found: unknown, value: string, claim: string): boolean {
  if (Array.isArray(found)) return found.includes(value);
  // Zitadel gives roles as the keys of an object.
  if (typeof found === 'object' && found !== null)
    return Object.hasOwn(found, value) && Reflect.get(found, value) !== false;
  // Only scopes are lists of words. A group "not admin" must not pass for "admin".
  if (typeof found === 'string' && /(^|\.)(scope|scp)$/.test(claim)) return found.split(' ').includes(value);
  return ['string', 'number', 'boolean'].includes(typeof found) && String(found) === value;
}
