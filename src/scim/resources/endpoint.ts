// What /Users and /Groups have in common.

import type { OffsetBounds, OffsetPage, Precondition, Provisioning, Stamps } from '../../directory/index.js';
import type { Item } from '../../model/item/item.js';
import type { Limits } from '../../model/limits.js';
import { ScimError } from '../errors.js';
import type { Filter } from '../filter/parse.js';
import type { Operation } from '../patch/operations.js';
import type { Resource, ResourceType } from '../schema/attribute.js';
import type { Projection } from '../schema/projection.js';

export interface RequestContext {
  readonly provisioning: Provisioning;
  readonly limits: Limits;
  /** The URL under which the client reached the endpoints, without a slash at its end. */
  readonly base: string;
}

export interface Meta {
  readonly resourceType: string;
  readonly created: string;
  readonly lastModified: string;
  readonly location: string;
  readonly version: string;
}

export type StoredResource = Resource & { readonly meta: Meta };

/** A resource that it returns may lack what the request's projection does not show. */
export interface ResourceEndpoint {
  read(id: string): Promise<StoredResource>;
  search(filter: Filter | undefined, bounds: OffsetBounds): Promise<OffsetPage<StoredResource>>;
  create(operations: readonly Operation[]): Promise<StoredResource>;
  replace(id: string, operations: readonly Operation[], precondition?: Precondition): Promise<StoredResource>;
  patch(id: string, operations: readonly Operation[], precondition?: Precondition): Promise<StoredResource>;
  remove(id: string, precondition?: Precondition): Promise<void>;
}

export interface ResourceKind {
  readonly type: ResourceType;
  /** Whether a patch is answered with 204, unless the request chooses attributes. */
  readonly patchesSilently?: boolean;
  open(context: RequestContext, projection: Projection): ResourceEndpoint;
}

export function metaOf({ endpoint, schema }: ResourceType, base: string, item: Item, stamps: Stamps): Meta {
  return {
    resourceType: schema.name,
    created: new Date(item.createdAt).toISOString(),
    lastModified: new Date(stamps.updatedAt).toISOString(),
    location: `${base}/${endpoint}/${item.id}`,
    version: `W/"${stamps.revision}"`,
  };
}

export function requiredText(resource: Resource, name: string): string {
  const value = resource[name];
  if (typeof value === 'string') return value;
  throw new ScimError('invalidValue', `The attribute ${name} is required. Give it a value.`);
}
