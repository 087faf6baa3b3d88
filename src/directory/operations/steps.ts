import { quote, RolebookError } from '../../model/errors.js';
import { onlyField } from '../drafts.js';
import type { Found } from '../remains.js';
import type { Transaction } from '../transaction.js';
import type { Outcome } from './checks.js';
import { addCollection, removeCollection, updateCollection } from './collections.js';
import { moveItem } from './move-item.js';
import { addRole, createUser, removeRole, renameRole, updateRole } from './roles.js';

const operations = {
  createUser,
  addCollection,
  updateCollection,
  removeCollection,
  addRole,
  updateRole,
  renameRole,
  removeRole,
  moveItem,
};

export type OperationName = keyof typeof operations;
export type InputOf<Name extends OperationName> = Parameters<(typeof operations)[Name]>[1];

/** Exactly one operation, with its input. */
export type Step = { readonly [Name in OperationName]?: InputOf<Name> | null };

export interface Result {
  /** As it is at the end of the transaction or, if it was removed, as it stood. */
  readonly item: Found | undefined;
  readonly replaced: boolean;
}

export async function runStep(transaction: Transaction, step: Step): Promise<Outcome> {
  const [name, input] = onlyField<object>(step, 'a step');
  if (!Object.hasOwn(operations, name))
    throw new RolebookError('BAD_USER_INPUT', `There is no operation ${quote(name)}.`);
  // `Step` pairs each name with its input, which is lost on the way through `onlyField`.
  const outcome: Outcome = await operations[name as OperationName](transaction, input as never);
  await transaction.settle();
  return outcome;
}

export async function resultOf(transaction: Transaction, { item, replaced = false }: Outcome): Promise<Result> {
  return { item: item && (await transaction.current(item)), replaced };
}

export async function runSteps(transaction: Transaction, steps: readonly Step[]): Promise<Result[]> {
  const outcomes: Outcome[] = [];
  for (const [index, step] of steps.entries()) {
    try {
      outcomes.push(await runStep(transaction, step));
    } catch (error) {
      throw error instanceof RolebookError
        ? new RolebookError(error.code, error.message, { ...error.details, step: index })
        : error;
    }
    await transaction.breathe();
  }
  return Promise.all(outcomes.map((outcome) => resultOf(transaction, outcome)));
}
