import { badInput, quote, RolebookError } from '../../../model/errors.js';
import { type Item, type ItemRef, isUser, textOf } from '../../../model/item/item.js';
import { limits } from '../../../model/limits.js';
import { managersOf } from '../../read/org-chart.js';
import { kindOf, notFound } from '../../read/tree.js';
import type { RoleFieldsInput } from '../drafts.js';
import type { Transaction } from '../transaction.js';

/** Replaces the `ItemRef` of a user's manager, if the input has one, by the id that is stored. */
export async function withManagerId({ tree }: Transaction, input: RoleFieldsInput): Promise<RoleFieldsInput> {
  if (!input.manager) return input;
  const manager = await tree.require(input.manager as ItemRef);
  if (isUser(manager)) return { ...input, manager: manager.id };
  const message = `A manager is a user, and ${await tree.show(manager)} is ${kindOf(manager)}. Name a user.`;
  throw new RolebookError('WRONG_ROLE_TYPE', message, { field: 'manager' });
}

/** Throws unless the user's manager, if they have one, exists and is not below them. */
export async function checkManager({ tree, loader }: Transaction, user: Item): Promise<void> {
  const id = textOf(user, 'manager');
  if (id === undefined) return;
  const manager = await tree.withId(id);
  if (!manager) throw notFound({ id });
  const line = [manager, ...(await managersOf(loader, manager))];
  const attempt = `Cannot make ${quote(manager.name)} the manager of ${quote(user.name)}`;
  if (manager.key === user.key) throw badInput(`${attempt}: nobody manages themselves.`, 'manager');
  if (line.some(({ key }) => key === user.key))
    throw badInput(`${attempt}: they report to that user, so it would be a circle. Change that first.`, 'manager');
  if (line.length > limits.managerLevels) {
    const message = `${attempt}: a user has at most ${limits.managerLevels} managers above them.`;
    throw new RolebookError('LIMIT_EXCEEDED', message, { field: 'manager' });
  }
}
