/// <reference types="node" />

import type { Duplex } from 'node:stream';
import { GraphQLSchema } from 'graphql';
import type { IncomingMessage } from 'node:http';
import type { ServerResponse } from 'node:http';

declare type AlwaysFields<F extends Fields> = {
    [K in keyof F]: F[K] extends {
        always: true;
    } ? K : never;
}[keyof F];

/** The keys that a scope starts from. A call takes many anchors, so that a page of parents costs one call. */
declare type Anchor = readonly Key[];

/** A store answers at once when it can, and with a promise when it must. */
declare type Answer<T> = T | Promise<T>;

/** A free key, unique in its role, with one or more values. */
declare interface Attribute {
    readonly key: string;
    readonly values: readonly string[];
}

/** Who is calling. You have checked their credentials. */
declare interface Caller {
    readonly scope: Scope;
    /** The change log records it. Callers of one name share a rate limit. */
    readonly name?: string;
    /**
     * The user who they are, by `id` or by the field `subject`. With the scope `write`, they change only that user. For
     * nobody, leave it out: undefined is refused, so that a lookup that failed makes nobody a writer of everyone.
     */
    readonly user?: OneOf<{
        id: string;
        subject: string;
    }>;
}

declare function checkCountryCode(typed: string): string;

declare function checkIdentifier(typed: string): string;

/** Names the role or collection that `parent` owns. The name is compared exactly. */
declare interface ChildName {
    readonly parent: Key;
    readonly name: string;
}

declare interface Collection<Own extends RoleType = never> extends ItemFields<KnownType<Own>['collection']['type']> {
    /** The type of its roles. */
    readonly itemType: KnownType<Own>['type'];
}

declare type CollectionNames = {
    readonly type: string;
    readonly name: string;
};

/** Fields that every role has. */
declare const COMMON_FIELDS: {
    description: TextField & object;
    externalId: TextField & {
        readonly unique: true;
        readonly check: typeof checkIdentifier;
    };
};

declare interface CommonFilter {
    readonly name?: StringFilter;
    readonly description?: StringFilter;
    readonly externalId?: StringFilter;
    readonly attribute?: {
        readonly key: string;
        readonly value?: StringFilter;
    };
    readonly memberOf?: {
        readonly collection: ItemRef;
        readonly deep?: boolean;
    };
}

declare type Comparison = 'eq' | 'startsWith' | 'endsWith' | 'contains' | 'lt' | 'lte' | 'gt' | 'gte';

declare interface Comparisons<Value> {
    readonly eq?: Value;
    readonly in?: readonly Value[];
    readonly lt?: Value;
    readonly lte?: Value;
    readonly gt?: Value;
    readonly gte?: Value;
    readonly isNull?: boolean;
}

/** A field that is worked out on each read. It costs no storage, and filters cannot see it. */
declare interface Computed<F extends Fields, Type extends ComputedType = ComputedType> {
    readonly description: string;
    readonly type: Type;
    compute(values: Derived<F>, given: Given<F>): string | boolean | undefined;
}

declare type ComputedName<Type extends RoleType, Result> = {
    [Name in keyof Computeds<Type>]: Computeds<Type>[Name] extends {
        readonly type: Result;
    } ? Name : never;
}[keyof Computeds<Type>];

declare type Computeds<Type extends RoleType> = NonNullable<Type['computed']>;

declare type ComputedType = 'String' | 'String!' | 'Boolean!';

declare type ComputedTypes = Readonly<Record<string, ComputedType>>;

declare type ComputedValues<Type extends RoleType> = {
    readonly [Name in ComputedName<Type, 'String'>]?: string;
} & {
    readonly [Name in ComputedName<Type, 'String!'>]: string;
} & {
    readonly [Name in ComputedName<Type, 'Boolean!'>]: boolean;
};

/**
 * A filter as stores run it. It is plain data, and each part is true or false, never unknown. The value of a `field`
 * is `item.given[field] ?? item.derived[field]`, but that of the field `name` is `item.name`.
 */
declare type Condition = 
/** With no parts, `all` holds and `any` does not. */
    {
    readonly is: 'all' | 'any';
    readonly of: readonly Condition[];
} | {
    readonly is: 'not';
    readonly of: Condition;
}
/** The field has a value, which passes every test. */
| {
    readonly is: 'text';
    readonly field: string;
    readonly tests: readonly TextTest[];
}
/** Some value in the list field passes every test or, if not `passing`, fails one. */
| {
    readonly is: 'element';
    readonly field: string;
    readonly tests: readonly TextTest[];
    readonly passing: boolean;
}
/** Some value of the attribute passes every test. */
| {
    readonly is: 'attribute';
    readonly key: string;
    readonly tests: readonly TextTest[];
}
/** One of these collections links the role. */
| {
    readonly is: 'linked';
    readonly collections: readonly Key[];
}
/** The role is of this type, and matches. */
| {
    readonly is: 'typed';
    readonly type: string;
    readonly where: Condition;
}
/** The item with the key `derived[field + 'Key']` or, without `field`, the key `user` exists and matches. It has `type`. */
| {
    readonly is: 'related';
    readonly field?: string;
    readonly type: string;
    readonly where: Condition;
}
/** Some role in `held[collection]` matches. Those have `type`. */
| {
    readonly is: 'holds';
    readonly collection: string;
    readonly type: string;
    readonly where: Condition;
};

/** The GraphQL API with all its guards and limits, to mount in your own server. It is never open without credentials. */
declare function createHandler<Own extends RoleType>(directory: Directory<Own>, options?: HandlerOptions): Handler;

/**
 * The bare schema of a directory, for `graphql()` or a server of your own. Put a `Caller` in the context, as
 * `rolebookCaller`. Access rules hold. The handler's guards, cost limits and masking do not.
 */
declare function createSchema<Own extends RoleType>(directory: Directory<Own>, options?: SchemaOptions): GraphQLSchema;

/** The limits that can be configured. docs/configuration.md lists them for users. */
declare const defaultLimits: {
    bodyBytes: number;
    bodyValues: number;
    pendingBodyBytes: number;
    messageBytes: number;
    nesting: number;
    documentLength: number;
    documentTokens: number;
    aliases: number;
    depth: number;
    cost: number;
    resultValues: number;
    resultLength: number;
    requestsPerMinute: number;
    streams: number;
    filterDepth: number;
    filterConditions: number;
    applySteps: number;
    textLength: number;
    attributesLength: number;
    treeDepth: number;
    runMilliseconds: number;
    readMilliseconds: number;
    writeWaitMilliseconds: number;
};

/** Defines a kind of role, for the option `roleTypes`. Throws a `TypeError` that names any fault in the definition. */
declare function defineRoleType<const F extends Fields, const Type extends string, const Collection extends RoleType['collection']>(definition: OwnRoleTypeDefinition<F, Type, Collection>): RoleType<F, Type, Collection, Record<never, never>>;

declare interface DeriveContext<F extends Fields> {
    readonly name: string;
    readonly given: Given<F>;
    readonly user: Owner | undefined;
    /** The roles that the type's reference fields found. */
    readonly references: References<F>;
}

/** Fields as they are returned, given or derived. */
declare type Derived<F extends Fields> = Given<F> & {
    readonly [K in AlwaysFields<F>]: string;
};

declare interface DerivedField {
    readonly kind: 'text';
    readonly description: string;
    readonly writable: false;
}

declare interface DerivedFieldOptions extends ListFieldOptions {
    /** Keeps an index, so that `eq`, `in` and `startsWith` filters need no scan. */
    readonly indexed?: boolean;
}

/**
 * An open directory, with the rights of an admin. Each write is one transaction, and takes and returns what the mutation
 * of its name does. A refusal is a `RolebookError`. Only `openDirectory` makes one: later versions may add methods.
 */
declare interface Directory<Own extends RoleType = never> {
    createUser(input: Inputs<Own>['createUser']): Promise<Written & {
        readonly user: User<Own>;
    }>;
    addCollection(input: Inputs<Own>['addCollection']): Promise<Written & {
        readonly collection: Collection<Own>;
    }>;
    updateCollection(input: Inputs<Own>['updateCollection']): Promise<Written & {
        readonly collection: Collection<Own>;
    }>;
    /** Returns the collection as it stood, if there was one. */
    removeCollection(input: Inputs<Own>['removeCollection']): Promise<Written & {
        readonly collection?: Collection<Own>;
    }>;
    addRole<Type extends string>(input: Inputs<Own>['addRole'] & {
        readonly role: {
            readonly [Name in Type]?: unknown;
        };
    }): Promise<Written & {
        readonly role: RoleCalled<Own, Type>;
        readonly replaced: boolean;
    }>;
    updateRole<Type extends string>(input: Inputs<Own>['updateRole'] & {
        readonly set: {
            readonly [Name in Type]?: unknown;
        };
    }): Promise<Written & {
        readonly role: RoleCalled<Own, Type>;
    }>;
    renameRole(input: Inputs<Own>['renameRole']): Promise<Written & {
        readonly role: Role<Own>;
    }>;
    /** Returns the role as it stood, if there was one. */
    removeRole(input: Inputs<Own>['removeRole']): Promise<Written & {
        readonly role?: Role<Own>;
    }>;
    moveItem(input: Inputs<Own>['moveItem']): Promise<Written & {
        readonly item: Collection<Own> | Role<Own>;
    }>;
    /** Several writes, all or nothing. An error's `details.step` says which failed, counted from 0. */
    apply(input: {
        readonly steps: readonly Step<Own>[];
    }): Promise<Written & {
        readonly items: readonly (Collection<Own> | Role<Own> | undefined)[];
    }>;
    /** Reverses one transaction as a new one. */
    undo(input: {
        readonly transaction: string;
    }): Promise<{
        readonly transaction: string;
    }>;
    /** Removes a user for good, also from the change log. */
    eraseUser(input: {
        readonly user: ItemRef;
    }): Promise<{
        readonly erasedId: string;
    }>;
    importFile(input: ImportFileInput): Promise<ImportReport>;
    /** The text of a file, in pieces. It shows the directory as it was when the first piece was asked for. */
    exportFile(input: ExportFileInput): AsyncIterable<string>;
    get(item: ItemRef): Promise<Item_2<Own> | undefined>;
    getUser(name: string): Promise<User<Own> | undefined>;
    /** The text of a secret field, such as a system's `password`. */
    getSecret(role: ItemRef, field: string): Promise<string | undefined>;
    /** Every role of one type, wherever it lives: `users`, `emails`, `locations`, `systems`, or those of your own. */
    list<Name extends keyof ListOptions<Own>>(roles: Name, options?: ListOptions<Own>[Name]): AsyncIterable<RoleCalled<Own, Name>>;
    /** The collections that an item owns, in the order added. */
    listCollections(item: ItemRef): AsyncIterable<Collection<Own>>;
    /**
     * The first role that matches, in one of the item's collections. With null for `collection`, a collection looks in
     * itself, and any other item in each of its collections.
     */
    find<Name extends string | null>(item: ItemRef, collection: Name, match: Match<Own, RoleCalled<Own, Name>>): Promise<RoleCalled<Own, Name> | undefined>;
    /** Every role that matches, in the order added. It reads a page at a time. */
    findAll<Name extends string | null>(item: ItemRef, collection: Name, match?: Match<Own, RoleCalled<Own, Name>>): AsyncIterable<RoleCalled<Own, Name>>;
    /** One of the roles that match, at random. */
    findRandom<Name extends string | null>(item: ItemRef, collection: Name, match?: Match<Own, RoleCalled<Own, Name>>): Promise<RoleCalled<Own, Name> | undefined>;
    /** Waits for the calls in flight, closes the directory's handlers, and then its store. */
    close(): Promise<void>;
}

declare interface DirectoryOptions<Own extends RoleType = never> {
    /** `memory`, the path of an SQLite file, a `postgres://` URL, or a store of your own, which closes with the directory. */
    readonly db: string | Repository;
    /** Your own types, which are added to the built-in ones. */
    readonly roleTypes?: readonly Own[];
    /** The keys that seal passwords, separated by commas. Default: the variable `ROLEBOOK_SECRET_KEY`. */
    readonly secretKey?: string;
    readonly limits?: Partial<Limits>;
}

declare type Email = RoleOf<typeof email>;

declare const email: RoleType<    {
readonly address: TextField & {
readonly always: true;
readonly indexed: true;
readonly search: "words";
readonly check: (typed: string) => string;
};
readonly username: TextField & {
readonly check: (typed: string) => string;
};
readonly domain: TextField & {
readonly indexed: true;
readonly check: (typed: string) => string;
};
readonly phrase: TextField & TextOptions;
readonly comment: TextField & TextOptions;
readonly organization: TextField & {
readonly search: "words";
};
readonly language: TextField & TextOptions;
readonly charset: TextField & TextOptions;
readonly signature: TextField & TextOptions;
readonly pgpKey: TextField & TextOptions;
readonly location: ReferenceField<RoleType<    {
readonly organization: TextField & {
readonly indexed: true;
readonly search: "words";
};
readonly street: TextField & TextOptions;
readonly postalCode: TextField & {
readonly indexed: true;
};
readonly poBox: TextField & TextOptions;
readonly poBoxPostalCode: TextField & TextOptions;
readonly city: TextField & {
readonly indexed: true;
readonly search: "words";
};
readonly state: TextField & TextOptions;
readonly country: TextField & TextOptions;
readonly countryCode: TextField & {
readonly indexed: true;
readonly check: (typed: string) => string;
};
readonly phones: ListField;
readonly faxes: ListField;
}, "location", {
readonly type: "whereabouts";
readonly name: "locations";
}, {
fullAddress: "String";
}>>;
}, "email", {
readonly type: "mailgroup";
readonly name: "emails";
}, {
formatted: "String!";
}>;

declare interface Entry {
    readonly item: Item;
    readonly place: Place;
}

declare type ErrorCode = 'NAME_REQUIRED' | 'NAME_TAKEN' | 'NOT_FOUND' | 'AMBIGUOUS_NAME' | 'NOT_A_COLLECTION' | 'NO_COLLECTION' | 'COLLECTION_TYPE_REQUIRED' | 'UNKNOWN_COLLECTION_TYPE' | 'INVALID_COLLECTION' | 'WRONG_ROLE_TYPE' | 'INVALID_ROLE' | 'VERSION_CONFLICT' | 'LIMIT_EXCEEDED' | 'UNAUTHENTICATED' | 'FORBIDDEN' | 'CURSOR_EXPIRED' | 'STORE_BUSY' | 'STORE_FULL' | 'STORE_UNAVAILABLE' | 'BAD_USER_INPUT';

declare interface ErrorDetails {
    /** The input field at fault. */
    readonly field?: string;
    /** The step of `apply` that failed, counted from 0. */
    readonly step?: number;
    /** The name of the limit that was passed, if it can be configured. */
    readonly limit?: string;
    /** The mutations of the request that were carried out before its result passed a limit. */
    readonly written?: readonly string[];
}

declare interface ExportFileInput {
    readonly format: FileFormat;
    /** A group or a user or, for `ARCHIVE`, any collection. Default: the whole directory. */
    readonly under?: ItemRef | null;
    readonly vcardVersion?: '3.0' | '4.0';
    /** Where LDIF entries go. Default: `dc=example,dc=org`. */
    readonly baseDn?: string;
    /** Told what the format left out. */
    readonly onWarning?: (message: string) => void;
}

declare type Field = SecretField | TextField | ListField | ReferenceField | YearsField;

/** The kinds of field that a role type of your own can have. */
declare const field: {
    /** Text that can be given. `derive` may supply it when it is not. */
    text<const IsRequired extends boolean = false>(description: string, options?: TextFieldOptions<IsRequired>): TextField_2<IsRequired>;
    /** Text that only `derive` supplies. */
    derived(description: string, options?: DerivedFieldOptions): DerivedField;
    /** A list of texts. */
    list(description: string, options?: ListFieldOptions): ListField_2;
    /** One of the user's emails, locations or systems. It is given by its name. */
    reference<Target extends keyof typeof TARGETS>(target: Target, description: string): ReferenceField_2<Target>;
};

declare type FieldFilters<Own extends RoleType, Type extends RoleType> = {
    readonly [Name in FieldName<Type, TextField>]?: StringFilter;
} & {
    readonly [Name in FieldName<Type, ListField>]?: ListFilter<StringFilter>;
} & {
    readonly [Name in FieldName<Type, YearsField>]?: Comparisons<number>;
} & {
    readonly [Name in FieldName<Type, ReferenceField>]?: HeldFilter<Own, TargetOf<Type['fields'][Name]>>;
};

/** A text field that filters often name. An index on it may make a read faster, but must not change an answer. */
declare interface FieldIndex {
    readonly type: string;
    readonly field: string;
}

/** The names of a type's fields of one kind. */
declare type FieldName<Type extends RoleType, Kind> = {
    [Name in keyof Type['fields']]: Type['fields'][Name] extends Kind ? Name : never;
}[keyof Type['fields']] & string;

declare type Fields = Readonly<Record<string, Field>>;

declare type FieldValues<Type extends RoleType> = {
    readonly [Name in FieldName<Type, TextField>]?: string;
} & {
    readonly [Name in FieldName<Type, {
        always: true;
    }>]: string;
} & {
    readonly [Name in FieldName<Type, ListField>]: readonly string[];
} & {
    readonly [Name in FieldName<Type, YearsField>]?: number;
} & {
    readonly [Name in FieldName<Type, SecretField> as `has${Capitalize<Name>}`]: boolean;
} & {
    readonly [Name in FieldName<Type, ReferenceField>]?: RoleOf<TargetOf<Type['fields'][Name]>>;
};

declare type FileFormat = 'VCARD' | 'CSV' | 'LDIF' | 'ARCHIVE' | 'BACKUP';

/** One object without a name, so that a program's own declarations can spell it out. */
declare type Flat<Parts> = {
    [Name in keyof Parts]: Parts[Name];
};

/**
 * Drops letter case and accents. It works a code point at a time, so the fold of a prefix is a prefix of the fold,
 * which lets one index serve both exact and insensitive filters.
 */
declare function fold(text: string): string;

/** Fields that may each be missing: what a caller gave. */
declare type Given<F extends Fields> = {
    readonly [K in keyof F]?: StoredValue<F[K]>;
};

declare interface Handler {
    /** Answers a request to the GraphQL API, whatever its path. */
    (request: IncomingMessage, response: ServerResponse): void;
    /** For the `upgrade` event of an HTTP server: serves graphql-ws. */
    upgrade(request: IncomingMessage, socket: Duplex, head: Uint8Array): void;
    /** Refuses new requests, ends subscriptions so that their clients connect again, and waits for the rest. */
    close(): Promise<void>;
}

declare interface HandlerOptions extends SchemaOptions {
    /**
     * Says who sent a request. Nothing means `UNAUTHENTICATED`. For a subscription or a WebSocket it is asked again every
     * second. Default: each request needs one of Rolebook's own tokens.
     */
    readonly authenticate?: (request: IncomingMessage) => Caller | Nobody | PromiseLike<Caller | Nobody>;
    /** The names that the `Host` header may have, besides the local ones. */
    readonly allowedHosts?: readonly string[] | 'any';
    /** The other sites whose pages may call the handler, such as `https://app.example.org`. */
    readonly corsOrigins?: readonly string[];
    /** Show GraphiQL to a browser. Default: false. */
    readonly graphiql?: boolean;
    /** Default: errors go to `console`, and nothing else is logged. */
    readonly logger?: Logger;
    /** Serve an Apollo Federation 2 subgraph. Default: false. */
    readonly subgraph?: boolean;
}

declare type HeldFilter<Own extends RoleType, Type extends RoleType> = CommonFilter & FieldFilters<Own, Type> & {
    readonly user?: UserFilter<Own>;
    readonly and?: readonly HeldFilter<Own, Type>[];
    readonly or?: readonly HeldFilter<Own, Type>[];
    readonly not?: HeldFilter<Own, Type>;
};

/** The types for which a user has a default collection. */
declare type HeldType<Own extends RoleType> = typeof email | typeof location_2 | typeof system | Named<Own>;

declare interface ImportFileInput {
    /** `text` and `base64` hold at most 32 MiB. A `stream` of bytes has no limit. */
    readonly content: OneOf<{
        text: string;
        base64: string;
        stream: AsyncIterable<Uint8Array>;
    }>;
    readonly format?: FileFormat | null;
    readonly encoding?: string | null;
    readonly columns?: readonly {
        readonly column: string;
        readonly field: string;
    }[] | null;
    readonly group?: string | null;
    readonly skipInvalid?: boolean | null;
    readonly dryRun?: boolean | null;
}

/** The counts are of people, and `skipped` is of records. */
declare interface ImportReport extends Written {
    readonly created: number;
    readonly updated: number;
    readonly unchanged: number;
    readonly skipped: number;
    /** The first 1,000, then a count of the rest. */
    readonly warnings: readonly {
        readonly line?: number;
        readonly message: string;
    }[];
    /** For a CSV file, which column went where. */
    readonly columns: readonly {
        readonly column: string;
        readonly field: string;
    }[];
}

/** The input of each write, by its name. */
declare interface Inputs<Own extends RoleType = never> {
    readonly createUser: UserInput<Own>;
    readonly addCollection: {
        readonly to?: ItemRef | null;
        readonly type: string;
        readonly name?: string | null;
        readonly description?: string | null;
        readonly roles?: readonly RoleInput<Own>[] | null;
        readonly replace?: boolean | null;
    };
    readonly updateCollection: Versioned & {
        readonly collection: ItemRef;
        readonly name?: string | null;
        readonly description?: string | null;
    };
    readonly removeCollection: Versioned & {
        readonly collection: ItemRef;
    };
    readonly addRole: {
        readonly to?: ItemRef | null;
        readonly collection?: string | null;
        readonly role: RoleInput<Own>;
        readonly replace?: boolean | null;
    };
    readonly updateRole: Versioned & {
        readonly role: ItemRef;
        readonly set: RolePatch<Own>;
    };
    readonly renameRole: Member & {
        readonly newName: string;
    };
    readonly removeRole: Member;
    readonly moveItem: Versioned & {
        readonly item: ItemRef;
        readonly to: ItemRef;
    };
}

/**
 * An item as stores hold it. It is never changed in place. In a transaction or snapshot, it is plain JSON. The order of
 * the fields in `given`, `derived` and `held` counts. A part that is undefined is the same as one that is missing.
 */
declare interface Item {
    readonly key: Key;
    readonly id: string;
    readonly kind: 'directory' | 'collection' | 'role';
    readonly type: string;
    /** Unique among all that its parent owns. */
    readonly name: string;
    /** The item that owns it. Only the root has none. */
    readonly parent?: Key;
    /** The nearest user at or above this item. */
    readonly user?: Key;
    /** Its place among what its parent owns and links. Drawn from the same counter as keys. */
    readonly position: number;
    readonly version: number;
    /** Milliseconds since 1970. */
    readonly createdAt: number;
    readonly updatedAt: number;
    readonly given: Values;
    readonly derived: Values;
    /** Attributes can be large, so they are stored apart. This says whether to go and look. */
    readonly hasAttributes?: true;
    /** On a user: copies of the roles in each default collection, by its name, so that one read serves a profile. */
    readonly held?: Readonly<Record<string, readonly Item[]>>;
}

/** The root, a collection or a role. Its `type` tells which. */
declare type Item_2<Own extends RoleType = never> = Flat<ItemFields<'directory'>> | Collection<Own> | Role<Own>;

declare interface ItemFields<Type extends string> {
    readonly id: string;
    readonly type: Type;
    readonly name: string;
    readonly description?: string;
    /** The names from the directory down to this item, by owners. */
    readonly path: readonly string[];
    readonly version: number;
    /** ISO 8601, in UTC. */
    readonly createdAt: string;
    readonly updatedAt: string;
}

/** Names an item by its id, or by its path, such as `['users', 'ada', 'emails']`. */
declare type ItemRef = OneOf<{
    id: string;
    path: readonly string[];
}>;

/** An item's number in its store. Keys rise in the order that items are created, and are never used twice. */
declare type Key = number;

declare type KnownType<Own extends RoleType> = UserType | HeldType<Own>;

declare type Limits = Readonly<typeof defaultLimits>;

/** Makes a role a member of a collection that does not own it. */
declare interface Link {
    readonly collection: Key;
    readonly role: Key;
    readonly position: number;
}

declare interface ListField extends Pick<StoredOptions, 'search'> {
    readonly kind: 'list';
    readonly description: string;
}

declare interface ListField_2 {
    readonly kind: 'list';
    readonly description: string;
}

declare interface ListFieldOptions {
    /** Lets `users(search:)` find the user by this field's words, or by any run of its digits. */
    readonly search?: 'words' | 'digits';
}

declare interface ListFilter<Filter> {
    readonly some?: Filter;
    readonly every?: Filter;
    readonly none?: Filter;
}

/** How a user is found and ordered. Stores keep it beside the item, and never return it. */
declare interface Listing {
    /** Sorts as a phone book does. It may hold control characters, but no NUL. */
    readonly sortKey: string;
    /** The search words, each after a space. */
    readonly words: string;
}

/** The options of `list`, by the name of a type's default collection. */
declare type ListOptions<Own extends RoleType> = {
    readonly users: {
        readonly where?: UserFilter<Own>;
        /** What was typed in a search box. */
        readonly search?: string;
        readonly orderBy?: 'ADDED' | 'NAME' | 'SURNAME';
    };
} & {
    readonly [Type in HeldType<Own> as Type['collection']['name']]: {
        readonly where?: HeldFilter<Own, Type>;
        readonly orderBy?: 'ADDED' | 'NAME';
    };
};

declare type Location_2 = RoleOf<typeof location_2>;

declare const location_2: RoleType<    {
readonly organization: TextField & {
readonly indexed: true;
readonly search: "words";
};
readonly street: TextField & TextOptions;
readonly postalCode: TextField & {
readonly indexed: true;
};
readonly poBox: TextField & TextOptions;
readonly poBoxPostalCode: TextField & TextOptions;
readonly city: TextField & {
readonly indexed: true;
readonly search: "words";
};
readonly state: TextField & TextOptions;
readonly country: TextField & TextOptions;
readonly countryCode: TextField & {
readonly indexed: true;
readonly check: typeof checkCountryCode;
};
readonly phones: ListField;
readonly faxes: ListField;
}, "location", {
readonly type: "whereabouts";
readonly name: "locations";
}, {
fullAddress: "String";
}>;

/** A piece of the change log. A store indexes the keys, and does not look into the texts. */
declare interface LogEntry {
    /** Each once. They need not be keys of items that exist. */
    readonly keys: readonly Key[];
    readonly text: string;
    /** It may be very large, so it is read only on request. */
    readonly attachment?: string;
}

declare interface Logged {
    /**
     * Positions are whole numbers above 0. They rise in the order of commits, and those of one transaction follow each other. So once a reader has seen
     * a position, no lower one appears. They may skip numbers, and none comes again after a cut.
     */
    readonly position: number;
    readonly text: string;
}

/** Where the log goes. `console` and a pino logger both fit. No line holds a caller's data. */
declare interface Logger {
    debug(fields: object, message: string): void;
    info(fields: object, message: string): void;
    warn(fields: object, message: string): void;
    error(fields: object, message: string): void;
}

declare interface LogQuery {
    /** Only the entries that have this key. */
    readonly key?: Key;
    /** Only the entries strictly between these positions, in either direction. */
    readonly after?: number;
    readonly before?: number;
    /** Start at the end, and return the entries last first. */
    readonly backward?: boolean;
    readonly limit: number;
}

declare namespace main {
    export {
        openDirectory,
        Directory,
        DirectoryOptions,
        ImportReport,
        RoleFilter,
        UserFilter,
        ItemRef,
        RoleInput,
        Step,
        UserInput,
        Collection,
        Email,
        Item_2 as Item,
        Location_2 as Location,
        Role,
        RoleOf,
        System,
        User,
        ErrorCode,
        RolebookError,
        Attribute,
        DerivedField,
        ListField_2 as ListField,
        ReferenceField_2 as ReferenceField,
        TextField_2 as TextField,
        defineRoleType,
        field,
        RoleType,
        Repository
    }
}
export { main }

/** A role's name, a filter, or a function of the role and the collection in which it was found. */
declare type Match<Own extends RoleType, Found> = string | RoleFilter<Own> | ((role: Found, collection: Collection<Own>) => unknown);

declare interface Member extends Versioned {
    readonly collection: ItemRef;
    /** Give this or `id`. */
    readonly name?: string | null;
    readonly id?: string | null;
}

/** A type that was declared as any `RoleType` would stand for every name, also those of the built-in types. */
declare type Named<Type extends RoleType> = Type extends unknown ? (string extends Type['type'] ? never : Type) : never;

declare type NewRole<Type extends RoleType> = Patch<Type> & {
    readonly name?: string | null;
} & {
    readonly [Name in FieldName<Type, {
        required: true;
    }>]: string;
};

declare type Nobody = null | undefined | false;

/** Exactly one of the fields. */
declare type OneOf<Fields> = {
    [Name in keyof Fields]: {
        readonly [Given in Name]: Fields[Given];
    } & {
        readonly [Other in Exclude<keyof Fields, Name>]?: undefined;
    };
}[keyof Fields];

/** Opens a directory, and creates its store if that is missing. Close it when you are done. */
declare function openDirectory<const Own extends RoleType = never>(options: DirectoryOptions<Own>): Promise<Directory<Own>>;

/**
 * - `ADDED`: by position in the scopes `members` and `collections`, else by key.
 * - `NAME`: by name. Only in the scopes `type` and `members`.
 * - `SURNAME`: by the `sortKey` of the listing. Only in the scope of the type `user`.
 * - `RANDOM`: each match is as likely to come first, anew for each anchor. Only among `members`, with a limit of 1.
 */
declare type Order = 'ADDED' | 'NAME' | 'SURNAME' | 'RANDOM';

/** What other roles may derive from the user who owns them. */
declare interface Owner {
    readonly nickname: string;
    readonly fullName: string;
    readonly language: string;
    readonly charset?: string;
}

declare interface OwnRoleTypeDefinition<F extends Fields, Type extends string, Collection> {
    /** In camel case, such as `sshKey`. With a capital, it names the GraphQL type. */
    readonly type: Type;
    readonly description: string;
    /** The type of the collections that hold these roles, and the name of a user's default one. */
    readonly collection: Collection;
    readonly fields: F;
    /**
     * Values for the fields that were not given. They are stored, so it must depend on nothing but its argument. It runs
     * again whenever the role, its user or a referenced role changes.
     */
    derive?(context: DeriveContext<F>): Given<F>;
    /** 1 by default. Raise it when `derive` changes, and the stored roles are derived again at the next start. */
    readonly version?: number;
}

declare type Patch<Type extends RoleType> = {
    readonly [Name in TextName<Type>]?: string | null;
} & {
    readonly [Name in FieldName<Type, ListField>]?: readonly string[] | null;
} & {
    readonly attributes?: readonly Attribute[] | null;
};

/**
 * Where an item stands in an order: by `text` in code points, then by `number`. In `ADDED` the text is empty, and the
 * number is the position or key. In `NAME` and `SURNAME` the number is the key. In `RANDOM` it means nothing.
 */
declare interface Place {
    readonly text: string;
    readonly number: number;
}

/** What imports remember about an item. It has further parts: a store indexes the marks, and keeps the whole as JSON text. */
declare interface Provenance {
    readonly marks: readonly string[];
}

declare interface Query extends Selection_2 {
    readonly order: Order;
    /** Only the entries strictly between these, in either direction. No item need be at such a place. */
    readonly after?: Place;
    readonly before?: Place;
    /** Start at the end, and return the entries last first. */
    readonly backward?: boolean;
    /** How many of those to pass over, in the direction of reading. */
    readonly offset?: number;
    /** For each anchor. Without it, all. */
    readonly limit?: number;
}

/**
 * A method that takes a list gives one answer for each element, in the order asked. The list may be empty or long, and
 * may repeat itself or name what does not exist. A call sees committed writes only, each of them whole, and does not
 * wait for one that is under way. Calls may overlap.
 */
declare interface Reader {
    items(keys: readonly Key[]): Answer<(Item | undefined)[]>;
    /** Each item and its owners up to the root, as they were at one moment. Empty for an item that does not exist. */
    lineages(keys: readonly Key[]): Answer<Item[][]>;
    children(names: readonly ChildName[]): Answer<(Item | undefined)[]>;
    /** As they were set, in the same order. Empty if there are none. */
    attributes(roles: readonly Key[]): Answer<(readonly Attribute[])[]>;
    /** The collections that link each role, by rising key. */
    linkers(roles: readonly Key[]): Answer<Key[][]>;
    provenance(items: readonly Key[]): Answer<(Provenance | undefined)[]>;
    /** Runs the query for each anchor. */
    list(query: Query, anchors: readonly Anchor[]): Answer<Entry[][]>;
    count(selection: Selection_2, anchors: readonly Anchor[]): Answer<number[]>;
    settings(names: readonly string[]): Answer<(string | undefined)[]>;
    /** The settings whose names begin with `prefix`. By name, in the order of code points. */
    settingsUnder(prefix: string): Answer<Setting[]>;
    /** By rising position. */
    log(query: LogQuery): Answer<Logged[]>;
    logAttachments(positions: readonly number[]): Answer<(string | undefined)[]>;
}

declare interface ReferenceField<Target extends RoleType = RoleType> {
    readonly kind: 'reference';
    readonly description: string;
    readonly target: Target;
    /** When no name is given, take the user's first role of that type. */
    readonly orFirst?: boolean;
}

declare interface ReferenceField_2<Target extends keyof typeof TARGETS> {
    readonly kind: 'reference';
    readonly description: string;
    readonly target: (typeof TARGETS)[Target];
}

declare type References<F extends Fields> = {
    readonly [K in keyof F]?: F[K] extends ReferenceField<infer Target> ? Derived<Target['fields']> : never;
};

/** Where a directory keeps its items. It knows no rule of the model. */
declare interface Repository extends Reader {
    /** Called once, before anything but `close`. The indexes are hints, and may differ from those of the last start. */
    start(indexes: readonly FieldIndex[]): Answer<void>;
    /**
     * Runs `work` as one transaction, as if no other ran beside it. If it throws, nothing is written, and this throws the same.
     * If it returns, all is kept for good before this returns the same. Unless it is `exclusive`, a store may drop an
     * attempt that crossed another write, and call `work` again.
     */
    write<T>(work: (writer: Writer) => Promise<T>, options?: WriteOptions): Promise<T>;
    snapshot(): Answer<Snapshot>;
    /** Waits for the work in flight. Also called when `start` has failed. */
    close(): Promise<void>;
}

declare interface RepositoryCheck {
    /** A sentence about a store that passes. */
    readonly name: string;
    /** Rejects if the store fails. */
    run(): Promise<void>;
}

declare interface RepositoryCheckOptions {
    /**
     * Opens the store of this name, and creates it empty if there is none. Do not call `start`. Each check makes up a
     * name of lower-case letters, digits and `_`, and closes what it opened. Deleting the stores is left to you.
     */
    open(name: string): Repository | Promise<Repository>;
    /** False if the store is gone once it is closed. Default: true. */
    readonly durable?: boolean;
    /** False if the store cannot be open twice at a time. Default: as `durable`. */
    readonly shared?: boolean;
}

/** The checks that a store has to pass, for any test runner. Each works on a new store of its own. */
declare function repositoryChecks(options: RepositoryCheckOptions): RepositoryCheck[];

/** Any role. Its `type` tells which. */
declare type Role<Own extends RoleType = never> = User<Own> | RoleOf<HeldType<Own>>;

/** A refusal whose message is meant for the caller. Any other error is a fault, to be logged and masked. */
declare class RolebookError extends Error {
    readonly code: ErrorCode;
    readonly details: ErrorDetails;
    readonly name: string;
    constructor(code: ErrorCode, message: string, details?: ErrorDetails);
    /** graphql-js copies this into the error that the caller sees. */
    get extensions(): ErrorDetails & {
        readonly code: ErrorCode;
    };
}

/** The role that `email` or `emails` stands for, and any role for a name that is no type's. */
declare type RoleCalled<Own extends RoleType, Name> = Name extends 'user' | 'users' ? User<Own> : [TypeCalled<HeldType<Own>, Name>] extends [never] ? Role<Own> : RoleOf<TypeCalled<HeldType<Own>, Name>>;

declare interface RoleFields<Type extends string> extends ItemFields<Type> {
    readonly externalId?: string;
    readonly attributes: readonly Attribute[];
    /** The fields that were given. The others are derived. */
    readonly explicit: readonly string[];
}

/** Conditions on a role of any type. Those on a type's own fields stand under its name: `{ email: { domain: … } }`. */
declare type RoleFilter<Own extends RoleType = never> = CommonFilter & {
    readonly [Type in HeldType<Own> as Type['type']]?: HeldFilter<Own, Type>;
} & {
    readonly user?: UserFilter<Own>;
    readonly and?: readonly RoleFilter<Own>[];
    readonly or?: readonly RoleFilter<Own>[];
    readonly not?: RoleFilter<Own>;
};

/** A new role under the name of its type, or a link to one that exists. */
declare type RoleInput<Own extends RoleType = never> = OneOf<{
    user: UserInput<Own>;
    link: ItemRef;
} & {
    [Type in HeldType<Own> as Type['type']]: NewRole<Type>;
}>;

/** A role of one type, such as `RoleOf<typeof sshKey>`. Each field has its given value, else its derived one. */
declare type RoleOf<Type extends RoleType> = Type extends unknown ? Flat<RoleFields<Type['type']> & FieldValues<Type> & ComputedValues<Type>> : never;

/** Changes under the name of the role's type. A field that is left out stays, and null clears it. */
declare type RolePatch<Own extends RoleType> = OneOf<{
    [Type in KnownType<Own> as Type['type']]: Patch<Type>;
}>;

declare interface RoleType<F extends Fields = Fields, Type extends string = string, Collection extends CollectionNames = CollectionNames, C extends ComputedTypes = ComputedTypes> extends RoleTypeDefinition<F, Type, Collection, C> {
    readonly fields: F & typeof COMMON_FIELDS;
}

/** The parameters after `F` keep the names as literal types, from which the library types its inputs and results. */
declare interface RoleTypeDefinition<F extends Fields = Fields, Type extends string = string, Collection extends CollectionNames = CollectionNames, C extends ComputedTypes = ComputedTypes> {
    /** In camel case. With a capital, it names the GraphQL type. */
    readonly type: Type;
    readonly description: string;
    /** The type of the collections that hold these roles, and the name of the default one. */
    readonly collection: Collection;
    readonly fields: F;
    /** Values for the fields that were not given. It runs again whenever the user or a referenced role changes. */
    derive?(context: DeriveContext<F>): Derived<F>;
    /** Of an own type. When it rises, the stored roles are derived again. */
    readonly version?: number;
    readonly computed?: {
        readonly [Name in keyof C]: Computed<F, C[Name]>;
    };
    /** The name of a role that is added without one. Without this, a name is required. */
    defaultName?(given: Given<F>): string | undefined;
}

declare interface Row {
    readonly item: Item;
    /** Users have one. */
    readonly listing?: Listing;
}

declare interface SchemaOptions {
    /** Keeps the types apart from those of other services: `Hr` makes `HrUser`. */
    readonly typePrefix?: string;
    /** For the queries, mutations and subscriptions: `hr` makes `hrUsers`, and `hr_` makes `hr_users`. */
    readonly fieldPrefix?: string;
}

declare type Scope = (typeof SCOPES)[number];

/** How much a caller may do. Each includes the ones before it. */
declare const SCOPES: readonly ['read', 'write', 'admin'];

/** A text that must begin one of a user's words, or several such searches combined. */
declare type Search = string | {
    readonly is: 'all' | 'any';
    readonly of: readonly Search[];
};

declare interface SecretField {
    readonly kind: 'secret';
    readonly description: string;
}

declare interface Selection_2 {
    /**
     * - `type`: every role of `type`. The anchor is empty.
     * - `members`: the roles that the anchor's collections own or link, each once, at its lowest position. That is the
     *   role's own position where it is owned, and the link's where it is linked.
     * - `collections`: the collections that the anchor's one item owns.
     * - `keys`: those of the anchor's items that exist, each once.
     */
    readonly scope: 'type' | 'members' | 'collections' | 'keys';
    /** The type of every role in the scope, if they have one. It lets the store choose an index. */
    readonly type?: string;
    readonly where?: Condition;
    /** Tests the `words` of each user's listing. Only in the scope of the type `user`. */
    readonly search?: Search;
}

declare namespace server {
    export {
        createHandler,
        createSchema,
        Caller,
        Handler,
        HandlerOptions,
        SchemaOptions
    }
}
export { server }

/** A small text under a name, for what is no item: a token's hash, for instance. */
declare interface Setting {
    readonly name: string;
    readonly value: string;
}

/** The store as it was at one moment, however long it is read. Writes go on meanwhile. */
declare interface Snapshot {
    readonly reader: Reader;
    release(): Answer<void>;
}

/** One write of `apply`, under its name. */
declare type Step<Own extends RoleType = never> = OneOf<Inputs<Own>>;

declare namespace storage {
    export {
        Condition,
        TextTest,
        Attribute,
        Item,
        Key,
        Link,
        Search,
        fold,
        Anchor,
        ChildName,
        Entry,
        FieldIndex,
        LogEntry,
        Logged,
        LogQuery,
        Place,
        Provenance,
        Query,
        Reader,
        Repository,
        Row,
        Selection_2 as Selection,
        Setting,
        Snapshot,
        WriteOptions,
        Writer
    }
}
export { storage }

declare interface StoredOptions {
    /** Keep an index, so that `eq`, `in` and `startsWith` filters need no scan. */
    readonly indexed?: boolean;
    /** Let `users(search:)` find the user by this field's words, or by any run of its digits. */
    readonly search?: 'words' | 'digits';
}

declare type StoredValue<F extends Field> = F extends ListField ? readonly string[] : F extends TextField ? string : never;

declare interface StringFilter extends Comparisons<string> {
    readonly startsWith?: string;
    readonly endsWith?: string;
    readonly contains?: string;
    /** Ignore letter case and accents. */
    readonly insensitive?: boolean;
}

declare type System = RoleOf<typeof system>;

declare const system: RoleType<    {
readonly hostname: TextField & {
readonly always: true;
readonly indexed: true;
};
readonly username: TextField & {
readonly indexed: true;
};
readonly password: SecretField;
readonly os: TextField & TextOptions;
readonly location: ReferenceField<RoleType<    {
readonly organization: TextField & {
readonly indexed: true;
readonly search: "words";
};
readonly street: TextField & TextOptions;
readonly postalCode: TextField & {
readonly indexed: true;
};
readonly poBox: TextField & TextOptions;
readonly poBoxPostalCode: TextField & TextOptions;
readonly city: TextField & {
readonly indexed: true;
readonly search: "words";
};
readonly state: TextField & TextOptions;
readonly country: TextField & TextOptions;
readonly countryCode: TextField & {
readonly indexed: true;
readonly check: (typed: string) => string;
};
readonly phones: ListField;
readonly faxes: ListField;
}, "location", {
readonly type: "whereabouts";
readonly name: "locations";
}, {
fullAddress: "String";
}>>;
}, "system", {
readonly type: "network";
readonly name: "systems";
}, Record<never, never>>;

declare type TargetOf<Field> = Field extends ReferenceField<infer Target> ? Target : never;

/** The types that a reference may point to. */
declare const TARGETS: {
    email: RoleType<    {
    readonly address: TextField & {
    readonly always: true;
    readonly indexed: true;
    readonly search: "words";
    readonly check: (typed: string) => string;
    };
    readonly username: TextField & {
    readonly check: (typed: string) => string;
    };
    readonly domain: TextField & {
    readonly indexed: true;
    readonly check: (typed: string) => string;
    };
    readonly phrase: TextField & TextOptions;
    readonly comment: TextField & TextOptions;
    readonly organization: TextField & {
    readonly search: "words";
    };
    readonly language: TextField & TextOptions;
    readonly charset: TextField & TextOptions;
    readonly signature: TextField & TextOptions;
    readonly pgpKey: TextField & TextOptions;
    readonly location: ReferenceField<RoleType<    {
    readonly organization: TextField & {
    readonly indexed: true;
    readonly search: "words";
    };
    readonly street: TextField & TextOptions;
    readonly postalCode: TextField & {
    readonly indexed: true;
    };
    readonly poBox: TextField & TextOptions;
    readonly poBoxPostalCode: TextField & TextOptions;
    readonly city: TextField & {
    readonly indexed: true;
    readonly search: "words";
    };
    readonly state: TextField & TextOptions;
    readonly country: TextField & TextOptions;
    readonly countryCode: TextField & {
    readonly indexed: true;
    readonly check: (typed: string) => string;
    };
    readonly phones: ListField;
    readonly faxes: ListField;
    }, "location", {
    readonly type: "whereabouts";
    readonly name: "locations";
    }, {
    fullAddress: "String";
    }>>;
    }, "email", {
    readonly type: "mailgroup";
    readonly name: "emails";
    }, {
    formatted: "String!";
    }>;
    location: RoleType<    {
    readonly organization: TextField & {
    readonly indexed: true;
    readonly search: "words";
    };
    readonly street: TextField & TextOptions;
    readonly postalCode: TextField & {
    readonly indexed: true;
    };
    readonly poBox: TextField & TextOptions;
    readonly poBoxPostalCode: TextField & TextOptions;
    readonly city: TextField & {
    readonly indexed: true;
    readonly search: "words";
    };
    readonly state: TextField & TextOptions;
    readonly country: TextField & TextOptions;
    readonly countryCode: TextField & {
    readonly indexed: true;
    readonly check: (typed: string) => string;
    };
    readonly phones: ListField;
    readonly faxes: ListField;
    }, "location", {
    readonly type: "whereabouts";
    readonly name: "locations";
    }, {
    fullAddress: "String";
    }>;
    system: RoleType<    {
    readonly hostname: TextField & {
    readonly always: true;
    readonly indexed: true;
    };
    readonly username: TextField & {
    readonly indexed: true;
    };
    readonly password: SecretField;
    readonly os: TextField & TextOptions;
    readonly location: ReferenceField<RoleType<    {
    readonly organization: TextField & {
    readonly indexed: true;
    readonly search: "words";
    };
    readonly street: TextField & TextOptions;
    readonly postalCode: TextField & {
    readonly indexed: true;
    };
    readonly poBox: TextField & TextOptions;
    readonly poBoxPostalCode: TextField & TextOptions;
    readonly city: TextField & {
    readonly indexed: true;
    readonly search: "words";
    };
    readonly state: TextField & TextOptions;
    readonly country: TextField & TextOptions;
    readonly countryCode: TextField & {
    readonly indexed: true;
    readonly check: (typed: string) => string;
    };
    readonly phones: ListField;
    readonly faxes: ListField;
    }, "location", {
    readonly type: "whereabouts";
    readonly name: "locations";
    }, {
    fullAddress: "String";
    }>>;
    }, "system", {
    readonly type: "network";
    readonly name: "systems";
    }, Record<never, never>>;
};

declare namespace testing {
    export {
        RepositoryCheck,
        RepositoryCheckOptions,
        repositoryChecks
    }
}
export { testing }

declare interface TextField extends TextOptions {
    readonly kind: 'text';
    readonly description: string;
    readonly writable: boolean;
}

declare interface TextField_2<IsRequired extends boolean = boolean> {
    readonly kind: 'text';
    readonly description: string;
    readonly writable: true;
    readonly required: IsRequired;
}

declare interface TextFieldOptions<IsRequired extends boolean> extends DerivedFieldOptions {
    /** A new role must have it, and an update cannot clear it. */
    readonly required?: IsRequired;
    /** Returns the text as it is to be stored. To refuse it, throw an error whose message says what to give instead. */
    readonly check?: (text: string) => string;
}

declare type TextName<Type extends RoleType> = Exclude<FieldName<Type, TextField | SecretField | ReferenceField>, FieldName<Type, {
    writable: false;
}>>;

declare interface TextOptions extends StoredOptions {
    /** The type's `derive` always supplies it, so it is never null. */
    readonly always?: boolean;
    /** A new role must have it, and an update cannot clear it. */
    readonly required?: boolean;
    /** No two roles of the type are given the same value. Without `indexed`, each check is a scan. */
    readonly unique?: boolean;
    /** Only an admin sets it, and no file but a backup holds it. */
    readonly restricted?: boolean;
    /** Returns the text as it is stored, or throws a `FieldFault`. */
    readonly check?: (text: string) => string;
}

/**
 * A test of one text, by code points: `lt` means that the value comes before the operand. With `folded`, the operand
 * is folded already, and is compared with `fold(value)`. No character is a wildcard.
 */
declare type TextTest = {
    readonly op: Comparison;
    readonly operand: string;
    readonly folded: boolean;
} | {
    readonly op: 'in';
    readonly operand: readonly string[];
    readonly folded: boolean;
}
/** The number of code points. */
| {
    readonly op: 'length';
    readonly operand: number;
    readonly folded: false;
};

declare type TypeCalled<Type extends RoleType, Name> = Type extends unknown ? Name extends Type['type'] | Type['collection']['name'] ? Type : never : never;

/** A user, with the roles in their default collections. */
declare type User<Own extends RoleType = never> = RoleOf<UserType> & {
    readonly [Type in HeldType<Own> as Type['collection']['name']]: readonly RoleOf<Type>[];
};

declare const user: RoleType<    {
readonly nickname: TextField & {
readonly always: true;
readonly search: "words";
};
readonly firstName: TextField & {
readonly always: true;
readonly indexed: true;
readonly search: "words";
};
readonly initials: TextField & {
readonly always: true;
};
readonly prefix: TextField & {
readonly search: "words";
};
readonly surname: TextField & {
readonly indexed: true;
readonly search: "words";
};
readonly fullName: TextField & {
readonly always: true;
readonly indexed: true;
readonly search: "words";
};
readonly formalName: TextField & {
readonly always: true;
};
readonly courtesy: TextField & TextOptions;
readonly titles: TextField & TextOptions;
readonly gender: TextField & TextOptions;
readonly language: TextField & {
readonly always: true;
};
readonly charset: TextField & TextOptions;
readonly dateOfBirth: TextField & TextOptions;
readonly birth: TextField & {
readonly writable: false;
};
readonly age: YearsField;
readonly subject: TextField & {
readonly indexed: true;
readonly unique: true;
readonly restricted: true;
readonly check: typeof checkIdentifier;
};
}, "user", {
readonly type: "people";
readonly name: "users";
}, {
isMale: "Boolean!";
isFemale: "Boolean!";
}>;

declare type UserFilter<Own extends RoleType = never> = CommonFilter & FieldFilters<Own, UserType> & {
    readonly [Type in HeldType<Own> as Type['collection']['name']]?: ListFilter<HeldFilter<Own, Type>>;
} & {
    readonly and?: readonly UserFilter<Own>[];
    readonly or?: readonly UserFilter<Own>[];
    readonly not?: UserFilter<Own>;
};

declare type UserInput<Own extends RoleType = never> = Patch<UserType> & {
    readonly name: string;
} & {
    readonly [Type in HeldType<Own> as Type['collection']['name']]?: readonly NewRole<Type>[] | null;
};

declare type UserType = typeof user;

/** Text, a list of texts, or the key of the role that a reference found. */
declare type Value = string | readonly string[] | Key;

declare type Values = Readonly<Record<string, Value | undefined>>;

declare interface Versioned {
    /** Refuse with `VERSION_CONFLICT` unless the item is at this version. */
    readonly ifVersion?: number | null;
}

declare interface WriteOptions {
    /** A hint that the store holds little, and that the work inserts very much. */
    readonly bulk?: boolean;
    /** The work cannot be repeated, or is long. No other write may run beside it. */
    readonly exclusive?: boolean;
    /** A hint that what the work removes should not linger in the store's files. */
    readonly erasing?: boolean;
}

/**
 * One transaction. Its reads see its own writes, though `log` need not see what it appended. The directory has checked
 * each write: parents and the ends of links exist, and names and external ids are free.
 */
declare interface Writer extends Reader {
    /** The next key or position, from 1. They rise across all writers, and a committed one never comes again. They may skip numbers. */
    nextKey(): Answer<Key>;
    /** Makes sure that every later key is above this one. */
    skipKeys(last: Key): Answer<void>;
    /** All that these items own directly, in any order. */
    owned(parents: readonly Key[]): Answer<Item[]>;
    /** The role of this type whose `given.externalId` is exactly this. */
    withExternalId(type: string, externalId: string): Answer<Item | undefined>;
    /** Each parent comes before its children. */
    insert(rows: readonly Row[]): Answer<void>;
    /** Replaces the row with this key. Its attributes, provenance and links stay. */
    update(row: Row): Answer<void>;
    /** Removes the items with their attributes, provenance and links, both ways. `keys` includes all that they own. */
    remove(keys: readonly Key[]): Answer<void>;
    /** Replaces them all. */
    setAttributes(role: Key, attributes: readonly Attribute[]): Answer<void>;
    hasLink(collection: Key, role: Key): Answer<boolean>;
    /** The links from and to these items, each once, by rising position. */
    linksOf(keys: readonly Key[]): Answer<Link[]>;
    /** Adds a link that does not exist yet. */
    link(link: Link): Answer<void>;
    /** Removes the link to one role or, without a role, all the collection's links. */
    unlink(collection: Key, role?: Key): Answer<void>;
    /** Replaces it, with its marks. */
    setProvenance(item: Key, provenance: Provenance): Answer<void>;
    /** For each mark, the highest key of an item whose provenance has it. */
    marked(marks: readonly string[]): Answer<(Key | undefined)[]>;
    /** Undefined deletes. */
    setSetting(name: string, value: string | undefined): Answer<void>;
    /** The entry gets its position by the time of the commit. */
    appendLog(entry: LogEntry): Answer<void>;
    /** Replaces an entry's texts. Its position and keys stay. */
    rewriteLog(position: number, texts: Omit<LogEntry, 'keys'>): Answer<void>;
    /** Removes the entries up to and including this position. Those that are appended after this call stay. */
    cutLog(through: number): Answer<void>;
}

declare type Written = {
    /** The id of this write in the change log, for `undo`. There is none if it changed nothing. */
    readonly transaction?: string;
};

declare interface YearsField {
    readonly kind: 'years';
    readonly description: string;
    readonly since: string;
}

export { }
