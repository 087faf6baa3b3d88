import { write } from './client';
import { graphql } from './generated';
import type { Step } from './generated/graphql';
import type { Notice } from './notices';

const Apply = graphql(`
  mutation Apply($steps: [Step!]!) {
    apply(input: { steps: $steps }) { transaction items { id } }
  }
`);

/** The steps are one transaction, so they fail together and are undone together. `id` is the first step's item. */
export async function apply(text: string, steps: Step[]): Promise<Notice & { id?: string }> {
  const { apply: done } = await write(Apply, { steps });
  return { text, transaction: done?.transaction, id: done?.items[0]?.id };
}
