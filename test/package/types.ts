// Only type-checked, by types.test.ts.
import {
  type Directory,
  defineRoleType,
  type Email,
  field,
  type Location,
  openDirectory,
  type Role,
  type RoleFilter,
  type RoleOf,
  type RoleType,
  type Step,
  type System,
  type User,
  type UserFields,
} from 'rolebook';
import { createHandler, createSchema } from 'rolebook/server';
import type * as Schema from '../generated/graphql.js';

type Same<A, B> = [A] extends [B] ? ([B] extends [A] ? (0 extends 1 & A ? false : true) : false) : false;
declare function typeOf<Actual>(value: Actual): { is<Expected>(same: Same<Actual, Expected>): void };

const badge = defineRoleType({
  type: 'badge',
  description: '',
  collection: { type: 'lanyard', name: 'badges' },
  fields: {
    code: field.text('', { required: true }),
    doors: field.list(''),
    site: field.derived(''),
    desk: field.reference('location', ''),
  },
  derive: ({ given }) => ({ site: given.code }),
});
type Badge = RoleOf<typeof badge>;

const ada = { path: ['users', 'ada'] };
const plain = await openDirectory({ db: 'memory' });
const own = await openDirectory({ db: 'memory', roleTypes: [badge] });
createHandler(own);
createSchema(plain);

typeOf(await plain.find(ada, 'emails', (email) => typeOf(email).is<Email>(true))).is<Email | undefined>(true);
typeOf(await plain.findRandom(ada, 'system')).is<System | undefined>(true);
typeOf(await plain.find({ path: [] }, 'users', 'ada')).is<User | undefined>(true);
typeOf(await plain.find(ada, null, {})).is<Role | undefined>(true);
typeOf(await plain.find(ada, 'team' as string, {})).is<Role | undefined>(true);
typeOf(plain.list('locations', { where: { phones: { some: { eq: '1' } } } })).is<AsyncIterable<Location>>(true);
typeOf(own.findAll(ada, 'badges', { badge: { site: { eq: '' }, desk: { city: { eq: '' } } } })).is<
  AsyncIterable<Badge>
>(true);
typeOf((await plain.addRole({ role: { link: ada } })).role).is<Role>(true);
typeOf((await plain.updateRole({ role: ada, set: { email: { phrase: null } } })).role).is<Email>(true);
typeOf((await own.createUser({ name: 'bo', badges: [{ name: 'a', code: '1' }] })).user.badges).is<readonly Badge[]>(
  true,
);

const { role } = await own.addRole({
  to: ada,
  collection: 'badge',
  role: { badge: { name: 'a', code: '1', desk: 'work' } },
});
typeOf(role.site).is<string | undefined>(true);
typeOf(role.doors).is<readonly string[]>(true);
typeOf(role.desk).is<Location | undefined>(true);
declare const [user, email, system]: [User, Email, System];
typeOf([user.isMale, system.hasPassword]).is<boolean[]>(true);
typeOf([email.address, email.formatted]).is<string[]>(true);
const item = await own.get(ada);
if (item?.type === 'user') typeOf(item.age).is<number | undefined>(true);
if (item?.type === 'lanyard') typeOf(item.itemType).is<'user' | 'email' | 'location' | 'system' | 'badge'>(true);

const loose = await openDirectory({ db: 'memory', roleTypes: [badge] as RoleType[] });
typeOf((await loose.createUser({ name: 'bo', emails: [{}] })).user.emails).is<readonly Email[]>(true);
typeOf(await loose.find(ada, 'emails', 'work')).is<Email | undefined>(true);

const userFields = {
  desk: field.text('', { required: true }),
  skills: field.list(''),
  site: field.reference('location', ''),
};
const boss = defineRoleType({
  type: 'boss',
  description: '',
  collection: { type: 'board', name: 'manager' },
  fields: {},
});
const staff = await openDirectory({ db: 'memory', roleTypes: [boss], userFields });
staff satisfies Directory<typeof boss | UserFields<typeof userFields>>;
createHandler(staff);
const { user: bo } = await staff.createUser({ name: 'bo', desk: '7', manager: [{ name: 'a' }], rolebookManager: ada });
typeOf([bo.desk, bo.rolebookManager?.name, bo.jobTitle]).is<(string | undefined)[]>(true);
typeOf(bo.skills).is<readonly string[]>(true);
typeOf(bo.site).is<Location | undefined>(true);
typeOf(bo.manager).is<readonly RoleOf<typeof boss>[]>(true);
staff.updateRole({ role: ada, set: { user: { skills: null, rolebookManager: null } } });
staff.list('users', {
  where: { rolebookManager: { desk: { eq: '7' } }, manager: { some: {} }, site: { city: { eq: '' } } },
});
// @ts-expect-error A required own field is missing.
staff.createUser({ name: 'bo' });
// @ts-expect-error This directory lacks the field.
own.createUser({ name: 'bo', desk: '7' });
// @ts-expect-error The name belongs to the own collection.
staff.updateRole({ role: ada, set: { user: { manager: ada } } });

/** Code that is generic in the own types can use the names that none of those can take. */
export async function nameOfAda<Own extends RoleType>(directory: Directory<Own>) {
  return (await directory.getUser('ada'))?.fullName.trim();
}

// @ts-expect-error Only built-in types have this option.
field.text('', { required: true, unique: true });
// @ts-expect-error No result holds a secret.
system.password;
// @ts-expect-error A required field is missing.
own.addRole({ role: { badge: { name: 'a' } } });
// @ts-expect-error A derived field cannot be given.
own.addRole({ role: { badge: { name: 'a', code: '1', site: 'x' } } });
// @ts-expect-error This directory lacks the type.
plain.addRole({ role: { badge: { name: 'a' } } });
// @ts-expect-error Two roles at once.
plain.addRole({ role: { email: {}, system: {} } });
// @ts-expect-error A misspelt field.
plain.createUser({ name: 'bo', emails: [{ adress: '' }] });
// @ts-expect-error A misspelt field of a patch.
plain.updateRole({ role: ada, set: { user: { surnam: '' } } });
// @ts-expect-error An email has no city.
plain.find(ada, 'emails', (email) => email.city);
// @ts-expect-error Only users can be searched.
plain.list('emails', { search: '' });
// @ts-expect-error Both an id and a path.
plain.get({ id: '', path: [] });

/** Every path of field names in an input, up to five deep. */
type Paths<Input, Depth extends unknown[] = []> = Depth['length'] extends 5
  ? never
  : Input extends readonly (infer Each)[]
    ? Paths<Each, Depth>
    : Input extends object
      ? { [Name in keyof Input & string]-?: Name | `${Name}.${Paths<Input[Name], [...Depth, 0]>}` }[keyof Input &
          string]
      : never;

true satisfies Same<Paths<Step>, Paths<Schema.Step>>;
true satisfies Same<Paths<RoleFilter, [0, 0]>, Paths<Schema.RoleFilter, [0, 0]>>;
