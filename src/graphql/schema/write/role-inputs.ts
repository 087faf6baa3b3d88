import type { InputFieldMap } from '@pothos/core';
import type { PhoneNumberInput, RoleFieldsInput, RoleInput, UpdateRoleInput } from '../../../directory/index.js';
import type { Attribute } from '../../../model/item/item.js';
import { limits } from '../../../model/limits.js';
import { DEFAULT_PHONE_LABEL } from '../../../model/person/phones.js';
import { isWritable } from '../../../model/roles/fields.js';
import type { RoleType } from '../../../model/roles/role-type.js';
import type { Input, InputFields, InputFieldsOf, SchemaRefs } from '../builder.js';

interface RoleInputRefs {
  readonly user: Input<RoleFieldsInput>;
  readonly role: Input<RoleInput>;
  readonly patch: Input<UpdateRoleInput['set']>;
}

/** The input and the patch of each role type, made from its definition. */
export function defineRoleInputs(refs: SchemaRefs): RoleInputRefs {
  const attribute = refs.defineInput<Attribute>('AttributeInput', 'A free key with its values.', (t) => ({
    key: t.string({ required: true, description: `1 to ${limits.attributeKeyLength} characters.` }),
    values: t.stringList({
      required: true,
      description: 'Replaces the values of this key. An empty list deletes the key.',
    }),
  }));

  const phoneNumber = refs.defineInput<PhoneNumberInput>('PhoneNumberInput', 'A phone number of a user.', (t) => ({
    label: t.string({ description: `The name of the location that holds it. Default: \`${DEFAULT_PHONE_LABEL}\`.` }),
    number: t.string({ required: true, description: 'The number, which is kept as it is typed.' }),
  }));

  function writableFields(t: InputFields, roleType: RoleType, isNew: boolean): InputFieldMap {
    const fields: InputFieldMap = {};
    for (const [name, field] of Object.entries(roleType.fields)) {
      const description = field.kind === 'reference' ? `${field.description} Give its name.` : field.description;
      const key = refs.fieldName(roleType, name);
      const required = isNew && field.kind === 'text' && field.required === true;
      if (field.kind === 'flag') fields[key] = t.boolean({ description });
      else if (field.kind === 'person') fields[key] = t.field({ type: refs.itemRef, description });
      else if (isWritable(field))
        fields[key] = field.kind === 'list' ? t.stringList({ description }) : t.string({ description, required });
    }
    if (roleType === refs.catalog.user) {
      const description = `${isNew ? 'Adds to' : 'Replaces'} the \`phones\` of the user's own locations. A location that holds nothing but numbers is made or removed as needed.`;
      fields.phoneNumbers = t.field({ type: [phoneNumber], description });
    }
    return {
      ...fields,
      attributes: t.field({ type: [attribute], description: 'Free keys and values. Keys left out stay.' }),
    };
  }

  const defineNew = (roleType: RoleType, more: InputFieldsOf = () => ({})): Input<RoleFieldsInput> =>
    refs.defineInput<RoleFieldsInput>(
      `${refs.typeName(roleType)}Input`,
      `A new ${roleType.type}. Fields that are left out are derived.`,
      (t) => ({
        name: t.string({
          required: !roleType.defaultName,
          description: `1 to ${limits.nameLength} characters, unique in its collection.${roleType.defaultName ? ' Without it, the name is taken from the other fields.' : ''}`,
        }),
        ...writableFields(t, roleType, true),
        ...more(t),
      }),
    );

  const held = refs.catalog.held.map((roleType) => [roleType, defineNew(roleType)] as const);
  const userInput = defineNew(refs.catalog.user, (t) =>
    Object.fromEntries(
      held.map(([roleType, type]) => [
        refs.nameFrom(roleType, roleType.collection.name),
        t.field({ type: [type], description: `Roles for the user's collection \`${roleType.collection.name}\`.` }),
      ]),
    ),
  );
  const inputs = [[refs.catalog.user, userInput] as const, ...held];
  const patches = refs.catalog.all.map((roleType) => {
    const description = `Changes to one ${roleType.type}. A field that is left out stays. Null clears it, so that its default applies.`;
    const fields: InputFieldsOf = (t) => writableFields(t, roleType, false);
    return [
      roleType,
      refs.defineInput<RoleFieldsInput>(`${refs.typeName(roleType)}Patch`, description, fields),
    ] as const;
  });
  const choices = (t: InputFields, types: typeof patches, lead: string): InputFieldMap =>
    Object.fromEntries(
      types.map(([roleType, type]) => [
        refs.nameFrom(roleType, roleType.type),
        t.field({ type, description: `${lead} ${roleType.type}.` }),
      ]),
    );

  return {
    user: userInput,
    role: refs.defineOneOf<RoleInput>('RoleInput', 'A new role, or a link to one that exists.', (t) => ({
      ...choices(t, inputs, 'A new'),
      link: t.field({
        type: refs.itemRef,
        description: 'A role that lives elsewhere. Linking it twice changes nothing.',
      }),
    })),
    patch: refs.defineOneOf<UpdateRoleInput['set']>(
      'RolePatch',
      "Changes to a role, under the name of the role's type.",
      (t) => choices(t, patches, 'For a role of the type'),
    ),
  };
}
