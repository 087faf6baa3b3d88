import { type Command, InvalidArgumentError, Option } from 'commander';
import type { ClaimRule } from '../../gate/credentials/claims.js';
import type { Limits } from '../../model/limits.js';
import { isHostName, isPublicUrl, limitFault, originOf } from '../../model/server-settings.js';
import { envOption } from './environment.js';

const LIMITS_VARIABLE = 'ROLEBOOK_LIMITS';
const LOG_LEVELS = ['debug', 'info', 'warn', 'error', 'silent'];

export function withAccessOptions(command: Command): Command {
  const options = [
    envOption('--jwt-jwks-url <url>', 'accept JWTs that are signed with the keys at this URL').argParser(parseJwksUrl),
    envOption('--jwt-issuer <iss>', 'the issuer that a JWT must name'),
    envOption('--jwt-audience <aud>', 'the audience that a JWT must name'),
    envOption('--jwt-user-claim <claim>', 'the claim that says who the caller is (default: sub)'),
    envOption('--jwt-match <field>', 'what of a user that is: subject (the default), name, or key:SOURCE').argParser(
      parseMatch,
    ),
    envOption('--jwt-admin <claim=value>', 'a JWT with this claim is an admin; may be repeated').argParser(parseClaims),
    envOption('--jwt-write <claim=value>', 'a JWT with this claim is a maintainer; may be repeated').argParser(
      parseClaims,
    ),
    envOption('--oidc-client-id <id>', 'let people sign in to the app at the issuer of JWTs, as this public client'),
    envOption('--oidc-parameter <name=value>', 'add to the request to sign in, such as a scope; may be repeated')
      .env('ROLEBOOK_OIDC_PARAMETERS')
      .argParser(parseParameters),
    envOption('--oidc-origin <origin>', "where the provider's token endpoint is, if not at the issuer").argParser(
      listOf(parseOrigin),
    ),
    envOption('--allowed-host <name>', 'a name that the Host header may have; may be repeated')
      .env('ROLEBOOK_ALLOWED_HOSTS')
      .argParser(listOf(parseHost)),
    envOption('--cors-origin <origin>', 'a site whose pages may call the server; may be repeated')
      .env('ROLEBOOK_CORS_ORIGINS')
      .argParser(listOf(parseOrigin)),
    envOption('--public-url <url>', 'the URL at which browsers reach the API, for the URLs of photos').argParser(
      parsePublicUrl,
    ),
    envOption('--allow-anonymous-admin', 'beyond loopback too, let everyone do everything until a token is made'),
    envOption('--log-level <level>', 'what is logged').choices(LOG_LEVELS).default('info'),
    limitOption(),
  ];
  for (const each of options) command.addOption(each);
  return command;
}

export function limitOption(): Option {
  return new Option('--limit <name=value>', 'change a limit; may be repeated')
    .env(LIMITS_VARIABLE)
    .argParser((typed, earlier: Partial<Limits> | undefined) => ({
      // Commander ignores the variable once a flag is given, but a flag should override only the limit that it names.
      ...(earlier ?? parseLimits(process.env[LIMITS_VARIABLE] ?? '')),
      ...parseLimits(typed),
    }));
}

function splitTrimmed(typed: string, separator: string): string[] {
  return typed.split(separator).flatMap((part) => part.trim() || []);
}

function listOf(parse: (typed: string) => string): (typed: string, earlier?: readonly string[]) => string[] {
  return (typed, earlier = []) => [...earlier, ...splitTrimmed(typed, ',').map(parse)];
}

function parseLimits(typed: string): Partial<Limits> {
  const entries = splitTrimmed(typed, ',').map((part) => {
    const [, name = part, value = ''] = /^(\w+) *= *(.*)$/.exec(part) ?? [];
    const fault = limitFault(name, /^[1-9]\d*$/.test(value) ? Number(value) : value);
    if (fault) throw new InvalidArgumentError(fault);
    return [name, Number(value)];
  });
  return Object.fromEntries(entries);
}

/** A value may hold commas and "=", as the name of an LDAP group does. */
function parseClaims(typed: string, earlier: readonly ClaimRule[] = []): ClaimRule[] {
  const rules = splitTrimmed(typed, ';').map((part) => {
    const [, claim, value] = /^([^=]+)=(.+)$/s.exec(part) ?? [];
    if (!claim || !value) throw new InvalidArgumentError('Write the claim, =, and the value: groups=admins.');
    return { claim, value };
  });
  return [...earlier, ...rules];
}

function parseParameters(typed: string, earlier: Record<string, string> = {}): Record<string, string> {
  const entries = splitTrimmed(typed, ';').map((part) => {
    const [, name, value] = /^(\w+)=(.+)$/s.exec(part) ?? [];
    if (!name || !value) throw new InvalidArgumentError('Write the name, =, and the value: "scope=openid profile".');
    return [name, value];
  });
  return { ...earlier, ...Object.fromEntries(entries) };
}

function parseMatch(typed: string): string {
  if (/^(|subject|name|key:[^~()][^()]*)$/.test(typed)) return typed;
  throw new InvalidArgumentError('Write subject, name, or key: and the name of a source, such as key:scim.');
}

function parseJwksUrl(typed: string): string {
  const url = URL.canParse(typed) ? new URL(typed) : undefined;
  const isLocal = url?.protocol === 'http:' && /^(localhost|127\.[\d.]+|\[::1\])$/.test(url.hostname);
  if (typed === '' || url?.protocol === 'https:' || isLocal) return typed;
  throw new InvalidArgumentError('Give an https URL. Plain http is accepted only on loopback.');
}

function parsePublicUrl(typed: string): string {
  if (typed === '' || isPublicUrl(typed)) return typed;
  throw new InvalidArgumentError('Give a whole URL without a query, such as https://people.example.org/graphql.');
}

function parseHost(typed: string): string {
  if (isHostName(typed)) return typed;
  throw new InvalidArgumentError('Give a name without a scheme or port, such as people.example.org.');
}

function parseOrigin(typed: string): string {
  const origin = originOf(typed);
  if (origin) return origin;
  throw new InvalidArgumentError(
    'Give a scheme and a host, without a path or wildcard, such as https://app.example.org.',
  );
}
