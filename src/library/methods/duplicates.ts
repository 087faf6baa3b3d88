import type {
  DuplicatesArguments,
  MarkDistinctInput,
  MergeUsersInput,
  RoleFieldsInput,
} from '../../directory/index.js';
import { ANYTHING, BOOLEAN, optional } from '../../model/untyped-values.js';
import type { Internals, UntypedMethods } from '../internals.js';
import { checkOptions } from '../options.js';
import { plainItem, plainItems } from './plain-items.js';

export function duplicateMethods({ view, check, lifetime }: Internals): UntypedMethods {
  async function* listDuplicates(options: unknown): AsyncGenerator<object> {
    const sets = view.duplicates.all(check.ofQuery<DuplicatesArguments>('duplicates', ['minScore'], options));
    for await (const { users, score, reasons } of sets)
      yield { users: await plainItems(view, users), score, reasons: [...reasons] };
  }

  async function findSimilarUsers(to: unknown, options: unknown): Promise<object[]> {
    const { first } = check.ofQuery<{ first?: number }>('similarUsers', ['first'], options);
    const found = await view.duplicates.similarTo(check.of<RoleFieldsInput>('to', 'UserInput!', to), first);
    return Promise.all(found.map(async (similar) => ({ ...similar, user: await plainItem(view, similar.user) })));
  }

  async function mergeUsers(input: unknown): Promise<object> {
    const { user, conflicts, transaction } = await view.duplicates.merge(
      check.ofMutation<MergeUsersInput>('mergeUsers', input),
    );
    return { user: await plainItem(view, user), conflicts, ...(transaction && { transaction }) };
  }

  async function mergeDuplicates(input: unknown): Promise<object> {
    checkOptions('the input of mergeDuplicates', input, { minScore: ANYTHING, dryRun: optional(BOOLEAN) });
    const { minScore, dryRun } = input as { minScore: unknown; dryRun?: boolean };
    const { sets, transaction } = await view.duplicates.mergeAll({
      minScore: check.of('input.minScore', 'Float!', minScore),
      dryRun,
    });
    return { sets, ...(transaction && { transaction }) };
  }

  async function markDistinct(input: unknown): Promise<object> {
    const { transaction } = await view.duplicates.markDistinct(
      check.ofMutation<MarkDistinctInput>('markDistinct', input),
    );
    return { ...(transaction && { transaction }) };
  }

  return {
    listDuplicates: (options = {}) => lifetime.stream(listDuplicates(options)),
    findSimilarUsers: (to, options = {}) => lifetime.run(() => findSimilarUsers(to, options)),
    mergeUsers: (input) => lifetime.run(() => mergeUsers(input)),
    mergeDuplicates: (input) => lifetime.run(() => mergeDuplicates(input)),
    markDistinct: (input) => lifetime.run(() => markDistinct(input)),
  };
}
