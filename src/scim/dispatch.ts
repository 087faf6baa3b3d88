// Answers an admitted request: RFC 7644, sections 3 and 4.

import type { Precondition } from '../directory/index.js';
import { badRequest, type PlainResponse } from '../gate/refusal.js';
import type { RequestHead } from '../gate/request-head.js';
import { RolebookError } from '../model/errors.js';
import { limitExceeded } from '../model/limits.js';
import { CONTENT_TYPE } from './errors.js';
import { parseFilter } from './filter/parse.js';
import { readPatch, readResource } from './patch/operations.js';
import type { RequestContext, ResourceKind, StoredResource } from './resources/endpoint.js';
import { GROUPS } from './resources/groups.js';
import { USERS } from './resources/users.js';
import type { Resource } from './schema/attribute.js';
import { resourceTypes, schemas, serviceProviderConfig } from './schema/discovery.js';
import { resolvePath } from './schema/paths.js';
import { Projection } from './schema/projection.js';
import { memberOf } from './schema/values.js';
import { choiceOf, searchOf, type Target } from './target.js';

export interface ScimRequest extends RequestContext {
  readonly head: RequestHead;
  readonly target: Target;
  body(): Promise<Resource>;
}

type Answer = PlainResponse | Promise<PlainResponse>;

export function dispatch(request: ScimRequest): Answer {
  const { endpoint, id } = request.target;
  if (endpoint === 'Users' || endpoint === 'Groups') return onResources(request, endpoint === 'Users' ? USERS : GROUPS);
  if (endpoint === 'Schemas') return discover(request, schemas(request.base));
  if (endpoint === 'ResourceTypes') return discover(request, resourceTypes(request.base));
  if (endpoint === 'Me' || endpoint === 'Bulk') throw badRequest(501, `/${endpoint} is not supported. Use /Users.`);
  if (endpoint === undefined || id !== undefined)
    throw badRequest(404, 'There is nothing here. /ResourceTypes lists the endpoints.');
  if (endpoint === '.search')
    return byMethod(request, { POST: async () => search(request, [USERS, GROUPS], await request.body()) });
  return byMethod(request, { GET: () => json(200, serviceProviderConfig(request.base)) });
}

function byMethod({ head }: ScimRequest, answers: Readonly<Record<string, () => Answer>>): Answer {
  const answer = answers[head.method === 'HEAD' ? 'GET' : head.method];
  if (answer) return answer();
  const allow = Object.keys(answers).join(', ');
  throw badRequest(405, `This URL takes only ${allow}.`, { allow });
}

function discover(request: ScimRequest, all: readonly Resource[]): Answer {
  const { id, parameters } = request.target;
  return byMethod(request, {
    GET() {
      // The standard wants this, so that no client takes the whole list for what passed its filter.
      if (memberOf(parameters, 'filter')) throw badRequest(403, 'This list cannot be filtered. Ask without a filter.');
      if (id === undefined) return json(200, listOf(all, all.length, 0));
      const found = all.find((resource) => String(resource.id).toLowerCase() === id.toLowerCase());
      if (!found) throw badRequest(404, 'There is nothing with that id. Leave it out to see them all.');
      return json(200, found);
    },
  });
}

function onResources(request: ScimRequest, kind: ResourceKind): Answer {
  const { head, limits, target } = request;
  const { id, parameters } = target;
  if (id === '.search') return byMethod(request, { POST: async () => search(request, [kind], await request.body()) });

  const projection = new Projection(kind.type, choiceOf(parameters));
  const endpoint = kind.open(request, projection);
  const sent = async (read: typeof readPatch) => read(kind.type, await request.body(), limits);
  const answer = (status: number, resource: StoredResource): PlainResponse => {
    const { version, location } = resource.meta;
    const headers = { etag: version, [status === 201 ? 'location' : 'content-location']: location };
    return status === 204 || status === 304
      ? { status, headers, body: null }
      : json(status, projection.apply(resource), headers);
  };
  if (id === undefined) {
    return byMethod(request, {
      GET: () => search(request, [kind], parameters),
      POST: async () => answer(201, await endpoint.create(await sent(readResource))),
    });
  }

  const precondition = preconditionOf(head);
  return byMethod(request, {
    async GET() {
      const resource = await endpoint.read(id);
      return answer(listsVersion(head.headers.get('if-none-match'), resource.meta.version) ? 304 : 200, resource);
    },
    PUT: async () => answer(200, await endpoint.replace(id, await sent(readResource), precondition)),
    async PATCH() {
      const status = kind.patchesSilently && projection.isDefault ? 204 : 200;
      return answer(status, await endpoint.patch(id, await sent(readPatch), precondition));
    },
    async DELETE() {
      await endpoint.remove(id, precondition);
      return { status: 204, headers: {}, body: null };
    },
  });
}

/** Several kinds make one list, one kind after the other. */
async function search(
  request: ScimRequest,
  kinds: readonly ResourceKind[],
  parameters: Resource,
): Promise<PlainResponse> {
  const asked = searchOf(parameters);
  const resources: Resource[] = [];
  let total = 0;
  for (const kind of kinds) {
    const resolve = (name: string) => resolvePath(kind.type, name);
    const filter =
      asked.filter === undefined ? undefined : parseFilter(asked.filter, resolve, request.limits, kinds.length > 1);
    const projection = new Projection(kind.type, asked);
    const bounds = { offset: Math.max(0, asked.offset - total), limit: asked.limit - resources.length };
    const page = await kind.open(request, projection).search(filter, bounds);
    for (const resource of page.entries) resources.push(projection.apply(resource));
    total += page.total;
  }
  const response = json(200, listOf(resources, total, asked.offset));
  const { resultLength } = request.limits;
  if (response.body.length <= resultLength) return response;
  throw limitExceeded('resultLength', `An answer holds at most ${resultLength} characters`, 'Give a lower count');
}

function listOf(Resources: readonly Resource[], totalResults: number, offset: number): Resource {
  const schemas = ['urn:ietf:params:scim:api:messages:2.0:ListResponse'];
  return { schemas, totalResults, startIndex: offset + 1, itemsPerPage: Resources.length, Resources };
}

function json(status: number, content: Resource, headers?: PlainResponse['headers']): PlainResponse & { body: string } {
  return { status, headers: headers ? { ...CONTENT_TYPE, ...headers } : CONTENT_TYPE, body: JSON.stringify(content) };
}

function preconditionOf({ headers }: RequestHead): Precondition | undefined {
  const wanted = headers.get('if-match');
  if (!wanted) return undefined;
  return (revision) => {
    if (listsVersion(wanted, revision)) return;
    throw new RolebookError('VERSION_CONFLICT', 'The resource has changed since that version. Read it again.');
  };
}

/** SCIM's versions are weak ETags, and are compared as such even in `If-Match`. */
function listsVersion(header: string | null | undefined, version: string): boolean {
  const bare = (tag: string): string => tag.trim().replace(/^W\/|"/g, '');
  return header?.split(',').some((tag) => ['*', bare(version)].includes(bare(tag))) ?? false;
}
