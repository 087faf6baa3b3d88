// The endpoints at which a client learns what works here: RFC 7644, section 4.

import { limits } from '../../model/limits.js';
import type { Resource } from './attribute.js';
import { GROUP } from './group.js';
import { USER } from './user.js';

const CORE = 'urn:ietf:params:scim:schemas:core:2.0';
const TYPES = [USER, GROUP];

function described(resourceType: string, location: string, content: object): Resource {
  return { schemas: [`${CORE}:${resourceType}`], ...content, meta: { resourceType, location } };
}

export function serviceProviderConfig(base: string): Resource {
  return described('ServiceProviderConfig', `${base}/ServiceProviderConfig`, {
    patch: { supported: true },
    bulk: { supported: false, maxOperations: 0, maxPayloadSize: 0 },
    filter: { supported: true, maxResults: limits.pageSize },
    changePassword: { supported: false },
    sort: { supported: false },
    etag: { supported: true },
    authenticationSchemes: [
      {
        type: 'oauthbearertoken',
        name: 'Bearer token',
        description: 'A token from `rolebook token create`, or a JWT that the server accepts.',
        specUri: 'https://www.rfc-editor.org/info/rfc6750',
      },
    ],
  });
}

export function resourceTypes(base: string): Resource[] {
  return TYPES.map(({ endpoint, schema: { id, name, description }, extension }) =>
    described('ResourceType', `${base}/ResourceTypes/${name}`, {
      id: name,
      name,
      description,
      endpoint: `/${endpoint}`,
      schema: id,
      schemaExtensions: extension && [{ schema: extension.id, required: false }],
    }),
  );
}

export function schemas(base: string): Resource[] {
  const all = TYPES.flatMap(({ schema, extension }) => [schema, extension ?? []].flat());
  return all.map((schema) => described('Schema', `${base}/Schemas/${schema.id}`, schema));
}
