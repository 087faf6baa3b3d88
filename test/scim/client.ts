import SCIMMY from 'scimmy';
import { expect } from 'vitest';
import { historyOf } from '../support/history.js';

export const CORE = 'urn:ietf:params:scim:schemas:core:2.0';
export const ENTERPRISE = 'urn:ietf:params:scim:schemas:extension:enterprise:2.0:User';
const MESSAGES = 'urn:ietf:params:scim:api:messages:2.0';

const { Schemas, Messages, Types } = SCIMMY;
if (!Schemas.User.definition.attributes.includes(Schemas.EnterpriseUser.definition))
  Schemas.User.extend(Schemas.EnterpriseUser.definition, false);

/** HTTP's own refusals. RFC 7644 has no table row for them, so scimmy knows only their shape. */
const UNLISTED_STATUSES = [405, 415, 429, 503];

const definedBy = ({ type, name, subAttributes = [], mutability, ...options }) => {
  const mutable = { readWrite: true, readOnly: false }[mutability] ?? mutability;
  return new Types.Attribute(type, name, { ...options, mutable }, subAttributes.map(definedBy));
};

/** Throws unless scimmy accepts what we sent. */
export function checkWithScimmy(body) {
  const [urn] = body.schemas;
  if (urn === `${MESSAGES}:Error`) {
    const status = UNLISTED_STATUSES.includes(Number(body.status)) ? '500' : body.status;
    const { schemas, scimType, detail } = new Messages.Error({ ...body, schemas: undefined, status });
    expect(body).toEqual({ schemas, scimType, detail, status: expect.stringMatching(/^\d{3}$/) });
  } else if (urn === `${MESSAGES}:ListResponse`) {
    expect(new Messages.ListResponse(body).totalResults).toBe(body.totalResults);
    body.Resources.forEach(checkWithScimmy);
  } else if (urn === `${CORE}:Schema`) {
    new Types.SchemaDefinition(body.name, body.id, body.description, body.attributes.map(definedBy));
  } else {
    const accepted = JSON.parse(JSON.stringify(new Schemas[urn.slice(CORE.length + 1)](body, 'out')));
    // It drops what it does not know, so compare. It sets `schemas` and `meta` itself, and omits an empty list.
    const { schemas, meta, members, ...sent } = body;
    expect(accepted).toMatchObject(members?.length ? { ...sent, members } : sent);
  }
}

/** A SCIM client of a Rolebook that `open` gave. Scimmy checks each answer that has all its attributes. */
export function scimOf(api, { token, type = 'application/scim+json', base = 'http://localhost/scim/v2' } = {}) {
  async function send(method, path, content, extraHeaders) {
    const headers = { 'content-type': type, ...(token && { authorization: `Bearer ${token}` }), ...extraHeaders };
    const sent = typeof content === 'object' && !Buffer.isBuffer(content) ? JSON.stringify(content) : content;
    const response = await api.fetch(base + path, { method, headers, body: sent });
    const text = await response.text();
    const body = text === '' ? undefined : JSON.parse(text);
    if (body) expect(response.headers.get('content-type')).toMatch(/^application\/scim\+json/);
    if (body && !/attributes=/i.test(path) && !content?.attributes) checkWithScimmy(body);
    return { status: response.status, headers: response.headers, body };
  }
  const expecting =
    (method, ...statuses) =>
    async (path, content) => {
      const { status, body } = await send(method, path, content);
      expect(statuses, JSON.stringify(body)).toContain(status);
      return body;
    };
  const [get, post] = [expecting('GET', 200), expecting('POST', 201)];
  const find = async (filter, endpoint = '/Users') =>
    (await get(`${endpoint}?filter=${encodeURIComponent(filter)}`)).Resources;
  return {
    send,
    get,
    post,
    find,
    put: expecting('PUT', 200),
    delete: expecting('DELETE', 204),
    patch: (path, ...operations) => expecting('PATCH', 200, 204)(path, patchOf(...operations)),
    addUser: (userName, more) => post('/Users', { schemas: [`${CORE}:User`], userName, ...more }),
    addGroup: (displayName, more) => post('/Groups', { schemas: [`${CORE}:Group`], displayName, ...more }),
    names: async (filter, endpoint) =>
      (await find(filter, endpoint)).map((found) => found.userName ?? found.displayName),
  };
}

export const patchOf = (...Operations) => ({ schemas: [`${MESSAGES}:PatchOp`], Operations });

const PERSON = `query ($name: String!) {
  user(name: $name) {
    id name externalId active firstName prefix surname fullName nickname language jobTitle department organization
    manager { name }
    attributes { key values }
    emails { name address }
    locations { name street city postalCode country countryCode phones faxes }
    memberOf { nodes { name } }
  }
}`;

/** Opens a store with a SCIM client, and the ways to see through GraphQL what it did. */
export async function withScim(opening, options) {
  const api = await opening;
  return {
    api,
    scim: scimOf(api, options),
    history: historyOf(api),
    person: async (name) => (await api.ask(PERSON, { name })).user,
  };
}
