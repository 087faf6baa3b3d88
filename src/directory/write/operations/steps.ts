import { quote, RolebookError } from '../../../model/errors.js';
import { limitExceeded } from '../../../model/limits.js';
import type { ReturnedItem } from '../../read/removed-items.js';
import { onlyField } from '../one-of.js';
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

export interface OperationResult {
  /** As it is at the end of the transaction or, if it was removed, as it stood. */
  readonly item: ReturnedItem | undefined;
  readonly replaced: boolean;
  /** Its id in the change log. There is none if nothing changed. */
  readonly transaction: string | undefined;
}

export async function runStep(transaction: Transaction, step: Step): Promise<OperationResult> {
  const outcome = await perform(transaction, step);
  await transaction.rederiver.flush();
  return resultOf(transaction, outcome);
}

/** Deriving after each step would take quadratic time in one user's roles, so it is put off until a step needs it. */
export async function runSteps(transaction: Transaction, steps: readonly Step[]): Promise<OperationResult[]> {
  const { applySteps } = transaction.limits;
  if (steps.length > applySteps)
    throw limitExceeded(
      'applySteps',
      `apply takes at most ${applySteps} steps, not ${steps.length}`,
      'Send them in parts',
    );
  const outcomes: Outcome[] = [];
  for (const [index, step] of steps.entries()) {
    try {
      // The result shows a removed item with its derived values, as they were before this series of removals.
      if (isRemoval(step) && !isRemoval(steps[index - 1])) await transaction.rederiver.flush();
      outcomes.push(await perform(transaction, step));
      await transaction.rederiver.checkSizes();
    } catch (error) {
      if (!(error instanceof RolebookError)) throw error;
      throw new RolebookError(error.code, error.message, { ...error.details, step: index });
    }
    await transaction.yieldToEventLoop();
  }
  await transaction.rederiver.flush();
  const results: OperationResult[] = [];
  for (const outcome of outcomes) {
    results.push(await resultOf(transaction, outcome));
    await transaction.yieldToEventLoop();
  }
  return results;
}

function isRemoval(step: Step | undefined): boolean {
  return Boolean(step?.removeRole ?? step?.removeCollection);
}

function perform(transaction: Transaction, step: Step): Promise<Outcome> {
  const [name, input] = onlyField<object>(step, 'a step');
  if (!Object.hasOwn(operations, name))
    throw new RolebookError('BAD_USER_INPUT', `There is no operation ${quote(name)}.`);
  // `Step` pairs each name with its input, which is lost on the way through `onlyField`.
  return operations[name as OperationName](transaction, input as never);
}

async function resultOf(transaction: Transaction, { item, replaced = false }: Outcome): Promise<OperationResult> {
  const current = item && (transaction.removals.asRemoved(item) ?? (await transaction.loader.item(item.key)));
  return { item: current, replaced, transaction: transaction.journal.id };
}
