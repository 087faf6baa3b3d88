import type { Step } from '../generated/graphql';
import { write } from './client';
import { graphql } from './documents';

const Apply = graphql(`
  mutation Apply($steps: [Step!]!) { apply(input: { steps: $steps }) { transaction items { id } } }
`);

export interface Applied {
  /** There is none if nothing changed. */
  readonly transaction?: string | null;
  /** The item of the first step. */
  readonly id?: string;
}

/** Writes the steps as one transaction. */
export async function apply(...steps: Step[]): Promise<Applied> {
  const payload = (await write(Apply, { steps })).apply;
  return { transaction: payload?.transaction, id: payload?.items[0]?.id };
}
