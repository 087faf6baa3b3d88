import { noSuch, type OffsetBounds, type OffsetPage, type ProvisionedUser, pageOf } from '../../directory/index.js';
import { limitExceeded } from '../../model/limits.js';
import { passes, requiredValue } from '../filter/evaluate.js';
import type { Filter } from '../filter/parse.js';
import { applyOperations } from '../patch/apply.js';
import { USER } from '../schema/user.js';
import type { RequestContext, ResourceKind, StoredResource } from './endpoint.js';
import { compileUserFilter } from './user-conditions.js';
import { profileOf, resourceOf } from './user-mapping.js';

export const USERS: ResourceKind = {
  type: USER,
  open(context) {
    const { provisioning, base } = context;
    const show = (user: ProvisionedUser): StoredResource => resourceOf(user, base);
    return {
      async read(id) {
        const user = await provisioning.userWithId(id);
        if (!user) throw noSuch('user', id);
        return show(user);
      },
      async search(filter, bounds) {
        const { entries, total } = await findUsers(context, filter, bounds);
        return { entries: entries.map(show), total };
      },
      create: async (operations) => show(await provisioning.addUser(profileOf(applyOperations({}, operations)))),
      async replace(id, operations, precondition) {
        const profile = profileOf(applyOperations({}, operations));
        return show(await provisioning.changeUser(id, 'replace', () => profile, precondition));
      },
      async patch(id, operations, precondition) {
        // A user is active unless it is set, so that is what its removal leaves.
        const edit = (user: ProvisionedUser) => {
          const profile = profileOf(applyOperations(show(user), operations));
          return { ...profile, active: profile.active ?? true };
        };
        return show(await provisioning.changeUser(id, 'edit', edit, precondition));
      },
      remove: (id, precondition) => provisioning.removeUser(id, precondition),
    };
  },
};

async function findUsers(
  { provisioning, limits, base }: RequestContext,
  filter: Filter | undefined,
  bounds: OffsetBounds,
): Promise<OffsetPage<ProvisionedUser>> {
  if (!filter) return provisioning.users(undefined, undefined, bounds);
  const matches = (user: ProvisionedUser): boolean =>
    passes(filter, resourceOf({ ...user, profile: user.verifiedProfile() }, base));

  // Other doors allow `Ada` beside `ada`, and a client gives up on a lookup that finds two. So an exact name wins.
  const name = filter.is === 'eq' ? requiredValue(filter, 'userName') : undefined;
  const named = name === undefined ? undefined : await provisioning.userNamed(name);
  if (named) return pageOf([named], bounds);

  const id = requiredValue(filter, 'id');
  if (id !== undefined) {
    const user = await provisioning.userWithId(id);
    return pageOf(user && matches(user) ? [user] : [], bounds);
  }

  const { where, isExact } = compileUserFilter(filter);
  const deadline = performance.now() + limits.readMilliseconds;
  const refinement = {
    signature: JSON.stringify([base, filter], (key, value) => (key === 'path' ? value.map(nameOf) : value)),
    passes(users: readonly ProvisionedUser[]): boolean[] {
      if (performance.now() <= deadline) return users.map(matches);
      const rule = `A filter may run for at most ${limits.readMilliseconds} ms`;
      throw limitExceeded('readMilliseconds', rule, 'Narrow it, for instance by userName');
    },
  };
  return provisioning.users(where, isExact ? undefined : refinement, bounds);
}

function nameOf({ name }: { readonly name: string }): string {
  return name;
}
