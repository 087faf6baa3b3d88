// Only type-checked, by package.test.ts. It compares release 1's declarations with today's, by exported names alone.

import * as main from 'rolebook';
import type * as server from 'rolebook/server';
import type * as storage from 'rolebook/storage';
import type * as testing from 'rolebook/testing';
import * as old from '../frozen/declarations.js';
import type { Lost, None, Refused, RefusedArguments } from './compatibility.js';

const names = { type: 'badge', description: '', collection: { type: 'wallet', name: 'badges' } } as const;
const oldBadge = old.main.defineRoleType({
  ...names,
  fields: {
    serial: old.main.field.text('', { required: true }),
    doors: old.main.field.list(''),
    site: old.main.field.reference('location', ''),
    label: old.main.field.derived(''),
  },
});
const badge = main.defineRoleType({
  ...names,
  fields: {
    serial: main.field.text('', { required: true }),
    doors: main.field.list(''),
    site: main.field.reference('location', ''),
    label: main.field.derived(''),
  },
});
type OldBadge = typeof oldBadge;
type Badge = typeof badge;

/** Their `match` may be a function of any role, of which there may be new types. program.ts calls them. */
type Finders = 'find' | 'findAll' | 'findRandom';
type OldDirectory = old.main.Directory<OldBadge>;
type Directory = main.Directory<Badge>;

declare const [oldList, list]: [OldDirectory['list'], Directory['list']];

export type WhatProgramsPassIn = [
  // Taken together, the options of one list would hide the loss of another's.
  None<Refused<Parameters<typeof oldList<'users'>>, Parameters<typeof list<'users'>>>>,
  None<Refused<Parameters<typeof oldList<'emails'>>, Parameters<typeof list<'emails'>>>>,
  None<Refused<Parameters<typeof oldList<'locations'>>, Parameters<typeof list<'locations'>>>>,
  None<Refused<Parameters<typeof oldList<'systems'>>, Parameters<typeof list<'systems'>>>>,
  None<Refused<Parameters<typeof oldList<'badges'>>, Parameters<typeof list<'badges'>>>>,
  None<RefusedArguments<Omit<OldDirectory, Finders>, Directory>>,
  None<RefusedArguments<typeof old.main.field, typeof main.field>>,
  None<RefusedArguments<old.server.Handler, server.Handler>>,
  None<RefusedArguments<typeof old.storage, typeof storage>>,
  None<Refused<ConstructorParameters<typeof old.main.RolebookError>, ConstructorParameters<typeof main.RolebookError>>>,
  None<Refused<old.main.DirectoryOptions, main.DirectoryOptions>>,
  None<Refused<old.main.ItemRef, main.ItemRef>>,
  None<Refused<old.main.UserInput<OldBadge>, main.UserInput<Badge>>>,
  None<Refused<old.main.RoleInput<OldBadge>, main.RoleInput<Badge>>>,
  None<Refused<old.main.Step<OldBadge>, main.Step<Badge>>>,
  None<Refused<old.main.UserFilter<OldBadge>, main.UserFilter<Badge>>>,
  None<Refused<old.main.RoleFilter<OldBadge>, main.RoleFilter<Badge>>>,
  None<Refused<old.main.Attribute, main.Attribute>>,
  None<Refused<old.server.Caller, server.Caller>>,
  None<Refused<old.server.HandlerOptions, server.HandlerOptions>>,
  None<Refused<old.server.SchemaOptions, server.SchemaOptions>>,
  None<Refused<old.testing.RepositoryCheckOptions, testing.RepositoryCheckOptions>>,
];

export type WhatProgramsGetBack = [
  None<Lost<OldDirectory, Directory>>,
  None<Lost<old.main.Item<OldBadge>, main.Item<Badge>>>,
  None<Lost<old.main.Role, main.Role>>,
  None<Lost<old.main.RoleOf<OldBadge>, main.RoleOf<Badge>>>,
  None<Lost<old.main.User, main.User>>,
  None<Lost<old.main.Email, main.Email>>,
  None<Lost<old.main.Location, main.Location>>,
  None<Lost<old.main.System, main.System>>,
  None<Lost<old.main.Collection, main.Collection>>,
  None<Lost<old.main.ImportReport, main.ImportReport>>,
  None<Lost<old.main.ErrorCode, main.ErrorCode, 'ErrorCode'>>,
  None<Lost<old.main.RolebookError, main.RolebookError>>,
  None<Lost<old.server.Handler['close'], server.Handler['close']>>,
  None<Lost<typeof old.storage, typeof storage>>,
  None<Lost<old.testing.RepositoryCheck[], ReturnType<typeof testing.repositoryChecks>>>,
];

/** A store both gets these and makes them. So they keep each field, and any new field is optional. */
type Changed<Old, Now> = Refused<Old, Now> | Lost<Old, Now>;

export type WhatStoresImplement = [
  None<Changed<old.main.Repository, main.Repository>>,
  None<Changed<old.storage.Repository, storage.Repository>>,
  None<Changed<old.storage.Reader, storage.Reader>>,
  None<Changed<old.storage.Writer, storage.Writer>>,
  None<Changed<old.storage.Snapshot, storage.Snapshot>>,
  None<Changed<old.storage.Anchor, storage.Anchor>>,
  None<Changed<old.storage.Attribute, storage.Attribute>>,
  None<Changed<old.storage.ChildName, storage.ChildName>>,
  None<Changed<old.storage.Entry, storage.Entry>>,
  None<Changed<old.storage.FieldIndex, storage.FieldIndex>>,
  None<Changed<old.storage.Item, storage.Item>>,
  None<Changed<old.storage.Key, storage.Key>>,
  None<Changed<old.storage.Link, storage.Link>>,
  None<Changed<old.storage.LogEntry, storage.LogEntry>>,
  None<Changed<old.storage.Logged, storage.Logged>>,
  None<Changed<old.storage.LogQuery, storage.LogQuery>>,
  None<Changed<old.storage.Place, storage.Place>>,
  None<Changed<old.storage.Provenance, storage.Provenance>>,
  None<Changed<old.storage.Row, storage.Row>>,
  None<Changed<old.storage.Setting, storage.Setting>>,
  None<Changed<old.storage.WriteOptions, storage.WriteOptions>>,
  // The example store reads each part of these.
  None<Refused<old.storage.Query, storage.Query>>,
  None<Refused<old.storage.Selection, storage.Selection>>,
  None<Refused<old.storage.Condition, storage.Condition>>,
  None<Refused<old.storage.TextTest, storage.TextTest>>,
  None<Refused<old.storage.Search, storage.Search>>,
];
