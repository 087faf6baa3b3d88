import type { Attribute } from '../../model/item/item.js';
import type {
  FlagField,
  ListField,
  PersonField,
  ReferenceField,
  SecretField,
  TextField,
} from '../../model/roles/fields.js';
import type { RoleType } from '../../model/roles/role-type.js';
import type { UserStatus } from '../../model/roles/status.js';
import type { BesideOwn, FieldName, HeldType, OwnUserType, UserType } from './items.js';

// The input types of schema.graphql, which describes each field. A test checks that both have the same fields.

/** Exactly one of the fields. */
export type OneOf<Fields> = {
  [Name in keyof Fields]: { readonly [Given in Name]: Fields[Given] } & {
    readonly [Other in Exclude<keyof Fields, Name>]?: undefined;
  };
}[keyof Fields];

/**
 * Names an item by its id, or by its path.
 *
 * @example
 * const emails: ItemRef = { path: ['users', 'ada', 'emails'] };
 */
export type ItemRef = OneOf<{ id: string; path: readonly string[]; externalId: string }>;

type TextInputName<Type extends RoleType> = Exclude<
  FieldName<Type, TextField | SecretField | ReferenceField>,
  FieldName<Type, { writable: false }>
>;

type FieldPatch<Type extends RoleType> = { readonly [Name in TextInputName<Type>]?: string | null } & {
  readonly [Name in FieldName<Type, ListField>]?: readonly string[] | null;
} & { readonly [Name in FieldName<Type, FlagField>]?: boolean | null } & {
  readonly [Name in FieldName<Type, PersonField>]?: ItemRef | null;
};

type Patch<Type extends RoleType> = FieldPatch<Type> & { readonly attributes?: readonly Attribute[] | null };

type UserPatch = Patch<UserType> & {
  readonly phoneNumbers?: readonly { readonly label?: string | null; readonly number: string }[] | null;
};

type NewRole<Type extends RoleType> = Patch<Type> & RequiredFields<Type> & { readonly name?: string | null };
type RequiredFields<Type extends RoleType> = { readonly [Name in FieldName<Type, { required: true }>]: string };
type NewUser<Own extends RoleType> = FieldPatch<OwnUserType<Own>> &
  RequiredFields<OwnUserType<Own>> & { readonly name: string };

/**
 * A new user, with the roles for their default collections.
 *
 * @example
 * const ada: UserInput = { name: 'ada', emails: [{ name: 'work', address: 'ada@example.org' }] };
 */
export type UserInput<Own extends RoleType = never> = BesideOwn<Own, UserPatch> &
  NewUser<Own> & {
    readonly [Type in HeldType<Own> as Type['collection']['name']]?: readonly NewRole<Type>[] | null;
  };

/**
 * A new role under the name of its type, or a link to one that exists.
 *
 * @example
 * const roles: RoleInput[] = [{ email: { address: 'bo@example.org' } }, { link: { id: email.id } }];
 */
export type RoleInput<Own extends RoleType = never> = OneOf<
  { user: UserInput<Own>; link: ItemRef } & { [Type in HeldType<Own> as Type['type']]: NewRole<Type> }
>;

/** Changes under the name of the role's type. A field that is left out stays, and null clears it. */
type RolePatch<Own extends RoleType> = OneOf<
  { user: BesideOwn<Own, UserPatch> & FieldPatch<OwnUserType<Own>> } & {
    [Type in HeldType<Own> as Type['type']]: Patch<Type>;
  }
>;

interface IfVersion {
  /** Refuse with `VERSION_CONFLICT` unless the item is at this version. */
  readonly ifVersion?: number | null;
}

/** Names a role by the collection that it is in. */
interface MemberRef extends IfVersion {
  /** With `id`, the default is the collection that owns the role. */
  readonly collection?: ItemRef | null;
  /** Give this or `id`. */
  readonly name?: string | null;
  readonly id?: string | null;
}

/** The input of each write, by its name. */
export interface Inputs<Own extends RoleType = never> {
  readonly createUser: UserInput<Own>;
  readonly addCollection: {
    readonly to?: ItemRef | null;
    readonly type: string;
    readonly name?: string | null;
    readonly description?: string | null;
    readonly owners?: readonly ItemRef[] | null;
    readonly private?: boolean | null;
    readonly roles?: readonly RoleInput<Own>[] | null;
    readonly replace?: boolean | null;
  };
  readonly updateCollection: IfVersion & {
    readonly collection: ItemRef;
    readonly name?: string | null;
    readonly description?: string | null;
    readonly owners?: readonly ItemRef[] | null;
    readonly private?: boolean | null;
  };
  readonly removeCollection: IfVersion & { readonly collection: ItemRef };
  readonly addRole: {
    readonly to?: ItemRef | null;
    readonly collection?: string | null;
    readonly role: RoleInput<Own>;
    readonly replace?: boolean | null;
  };
  readonly updateRole: IfVersion & { readonly role: ItemRef; readonly set: RolePatch<Own> };
  readonly renameRole: MemberRef & { readonly newName: string };
  readonly removeRole: MemberRef;
  readonly moveItem: IfVersion & { readonly item: ItemRef; readonly to: ItemRef };
}

/**
 * One write of `apply`, under its name.
 *
 * @example
 * const steps: Step[] = [{ createUser: { name: 'ada' } }, { addCollection: { type: 'people', name: 'staff' } }];
 */
export type Step<Own extends RoleType = never> = OneOf<Inputs<Own>>;

type FileFormatName = 'VCARD' | 'CSV' | 'LDIF' | 'ARCHIVE' | 'BACKUP';

export interface ImportFileInput {
  /** `text` and `base64` hold at most 32 MiB. A `stream` of bytes has no limit. */
  readonly content: OneOf<{ text: string; base64: string; stream: AsyncIterable<Uint8Array> }>;
  readonly format?: FileFormatName | 'XLSX' | null;
  readonly encoding?: string | null;
  readonly columns?: readonly { readonly column: string; readonly field: string }[] | null;
  /** The sheet of a workbook, by its name or its number from 1. Default: the first with people. */
  readonly sheet?: string | null;
  readonly group?: string | null;
  readonly skipInvalid?: boolean | null;
  readonly dryRun?: boolean | null;
  /** Names the list of which this file is a version. The options below need it. */
  readonly source?: string | null;
  readonly authoritative?: boolean | null;
  readonly missing?: 'REPORT' | 'DEACTIVATE' | 'REMOVE' | null;
  /** A count, such as `25`, or a share, such as `10%`. */
  readonly maxMissing?: string | null;
  readonly restoreErased?: boolean | null;
}

export interface ExportFileInput {
  readonly format: FileFormatName;
  /** A group or a user or, for `ARCHIVE`, any collection. Default: the whole directory. */
  readonly under?: ItemRef | null;
  /** Whether to write people who have left. Default: `ACTIVE`. A backup always holds everyone. */
  readonly status?: UserStatus | null;
  readonly vcardVersion?: '3.0' | '4.0';
  /** Where LDIF entries go. Default: `dc=example,dc=org`. */
  readonly baseDn?: string;
  /** Told what the format left out. */
  readonly onWarning?: (message: string) => void;
}

export interface ExportWorkbookInput extends Pick<ExportFileInput, 'under' | 'status' | 'onWarning'> {
  readonly format: 'XLSX';
}
