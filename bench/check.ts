import { deepStrictEqual } from 'node:assert/strict';
import { create, newcomer, type Operation, page, user } from './operations.js';
import { profileOf } from './profiles.js';
import type { Server } from './server.js';
import type { Workload } from './workloads.js';

const DRAWS = Array.from({ length: 20 }, (_, draw) => draw);

/** Working out a search takes a pass over all people, so servers share the answers. Only cursors are their own. */
const known = new Map<Operation, Map<number, object[]>>();

function expectedOf(operation: Operation, server: Server): object[] {
  const bySize = known.get(operation) ?? new Map<number, object[]>();
  const expected = bySize.get(server.people) ?? operation.expected(DRAWS, server);
  if (operation !== page) known.set(operation, bySize.set(server.people, expected));
  return expected;
}

function compare(server: Server, body: string, actual: unknown, expected: unknown): void {
  try {
    deepStrictEqual(actual, expected);
  } catch (cause) {
    throw new Error(`${server.contender.name} gave a wrong answer to ${body}`, { cause });
  }
}

/** Throws unless the server gives the answers that follow from the seed, and so the same as every other. */
export async function checkAnswers(server: Server, { operations }: Workload): Promise<void> {
  if (operations.includes(page)) await server.learnCursors();
  for (const operation of new Set(operations)) {
    const expected = expectedOf(operation, server);
    for (const draw of DRAWS) {
      const body = server.bodyOf(operation, draw);
      compare(server, body, await server.ask(body), expected[draw]);
    }
  }
  if (!operations.includes(create)) return;
  const created = newcomer(0, server);
  const body = server.bodyOf({ ...user, variables: () => ({ name: created.name }) }, 0);
  compare(server, body, await server.ask(body), { user: profileOf(created) });
}
