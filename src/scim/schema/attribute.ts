/** A resource as JSON, with each attribute under its own spelling. */
export type Resource = Record<string, unknown>;

/** RFC 7643, section 7. `/Schemas` shows it as it is. */
export interface Attribute {
  readonly name: string;
  readonly description: string;
  readonly type: 'string' | 'boolean' | 'reference' | 'binary' | 'dateTime' | 'complex';
  readonly multiValued: boolean;
  readonly required: boolean;
  readonly caseExact: boolean;
  readonly mutability: 'readWrite' | 'readOnly' | 'writeOnly' | 'immutable';
  readonly returned: 'default' | 'always' | 'never';
  readonly uniqueness: 'none' | 'server';
  readonly canonicalValues?: readonly string[];
  readonly referenceTypes?: readonly string[];
  readonly subAttributes?: readonly Attribute[];
}

export interface Schema {
  readonly id: string;
  readonly name: string;
  readonly description: string;
  readonly attributes: readonly Attribute[];
}

export interface ResourceType {
  readonly endpoint: 'Users' | 'Groups';
  readonly schema: Schema;
  readonly extension?: Schema;
  /** The top level of a resource. The extension is one complex attribute in it, named by its URN. */
  readonly attributes: readonly Attribute[];
}

export const READ_ONLY = { mutability: 'readOnly' } as const;

/** Text, unless `options` say otherwise. */
export function attribute(name: string, description: string, options?: Partial<Attribute>): Attribute {
  const defaults = { type: 'string', multiValued: false, required: false, caseExact: false } as const;
  return {
    name,
    description,
    ...defaults,
    mutability: 'readWrite',
    returned: 'default',
    uniqueness: 'none',
    ...options,
  };
}

export function complex(
  name: string,
  description: string,
  subAttributes: readonly Attribute[],
  options?: Partial<Attribute>,
): Attribute {
  return attribute(name, description, { type: 'complex', subAttributes, ...options });
}

export function reference(name: string, description: string, to: string, options?: Partial<Attribute>): Attribute {
  return attribute(name, description, { type: 'reference', referenceTypes: [to], caseExact: true, ...options });
}

/** RFC 7643, section 3.1. No schema lists them. */
const COMMON_ATTRIBUTES = [
  attribute('schemas', 'The URNs of its schemas.', { ...READ_ONLY, multiValued: true, returned: 'always' }),
  attribute('id', "Rolebook's id.", { ...READ_ONLY, caseExact: true, returned: 'always' }),
  attribute('externalId', "The client's own key.", { caseExact: true }),
  complex(
    'meta',
    'Facts about the resource itself.',
    [
      attribute('resourceType', 'User or Group.', { caseExact: true }),
      attribute('created', 'When it was added.', { type: 'dateTime' }),
      attribute('lastModified', 'When it last changed.', { type: 'dateTime' }),
      reference('location', 'Its URL.', 'uri'),
      attribute('version', 'Its ETag.', { caseExact: true }),
    ],
    READ_ONLY,
  ),
];

export function resourceType(endpoint: ResourceType['endpoint'], schema: Schema, extension?: Schema): ResourceType {
  const extended = extension ? [complex(extension.id, extension.description, extension.attributes)] : [];
  return { endpoint, schema, extension, attributes: [...COMMON_ATTRIBUTES, ...schema.attributes, ...extended] };
}
