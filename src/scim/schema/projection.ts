import { isObject } from '../../model/untyped-values.js';
import type { Attribute, Resource, ResourceType } from './attribute.js';
import { type AttributePath, resolvePath } from './paths.js';

/** The parameters of RFC 7644, section 3.9. */
export interface AttributeChoice {
  readonly attributes: readonly string[];
  readonly excludedAttributes: readonly string[];
}

/** Which attributes an answer shows. A name that the resource lacks selects nothing. */
export class Projection {
  /** Whether the request leaves the choice to the server. */
  readonly isDefault: boolean;
  readonly #only: readonly AttributePath[] | undefined;
  readonly #excluded: readonly AttributePath[];

  constructor(
    private readonly type: ResourceType,
    { attributes, excludedAttributes }: AttributeChoice,
  ) {
    const resolve = (names: readonly string[]): AttributePath[] => {
      const paths = names.map((name) => resolvePath(type, name)).filter((path) => path !== undefined);
      return [...new Map(paths.map((path) => [path.map(({ name }) => name).join(), path])).values()];
    };
    this.isDefault = attributes.length + excludedAttributes.length === 0;
    this.#only = attributes.length > 0 ? resolve(attributes) : undefined;
    this.#excluded = resolve(excludedAttributes);
  }

  /** Whether any part of a top-level attribute is shown. */
  shows(attribute: Attribute): boolean {
    return isShown(attribute, this.#only, this.#excluded);
  }

  apply(resource: Resource): Resource {
    if (this.isDefault) return resource;
    const shown = project(resource, this.type.attributes, this.#only, this.#excluded) as Resource;
    const { schema, extension } = this.type;
    return extension && shown[extension.id] ? shown : { ...shown, schemas: [schema.id] };
  }
}

type Paths = readonly AttributePath[];

function below(attribute: Attribute, paths: Paths): Paths {
  return paths.filter(([first]) => first === undefined || first === attribute).map((path) => path.slice(1));
}

function isShown(attribute: Attribute, only: Paths | undefined, excluded: Paths): boolean {
  if (attribute.returned === 'always') return true;
  return (!only || below(attribute, only).length > 0) && below(attribute, excluded).every(({ length }) => length > 0);
}

/** Undefined if nothing is left of the value. */
function project(value: unknown, attributes: readonly Attribute[], only: Paths | undefined, excluded: Paths): unknown {
  if (Array.isArray(value)) {
    const entries = value.flatMap((entry) => project(entry, attributes, only, excluded) ?? []);
    return entries.length > 0 || value.length === 0 ? entries : undefined;
  }
  if (!isObject(value)) return value;
  const parts = attributes.flatMap((attribute) => {
    if (!isShown(attribute, only, excluded)) return [];
    const { name, subAttributes = [] } = attribute;
    const part = project(value[name], subAttributes, only && below(attribute, only), below(attribute, excluded));
    return part === undefined ? [] : [[name, part]];
  });
  return parts.length > 0 ? Object.fromEntries(parts) : undefined;
}
