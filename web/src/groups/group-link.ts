import { read } from '../api/client';
import { graphql } from '../api/documents';
import type { GroupNameFragment } from '../generated/graphql';
import type { Option } from '../widgets/picker';

graphql(`fragment GroupName on Collection { id name path }`);

const FindGroups = graphql(
  `query FindGroups($search: String!) { groups(search: $search, first: 8) { nodes { ...GroupName } } }`,
);

export function pathOf({ path }: { path: readonly string[] }): string {
  return path.join(' / ');
}

/** Each group comes straight after the one that it is in. */
export function byPath(left: GroupNameFragment, right: GroupNameFragment): number {
  const index = left.path.findIndex((name, depth) => name !== right.path[depth]);
  return index < 0 ? -1 : (left.path[index] ?? '').localeCompare(right.path[index] ?? '');
}

export async function findGroups(search: string, signal: AbortSignal): Promise<Option[]> {
  const { groups } = await read(FindGroups, { search }, signal);
  return groups.nodes.map((group) => ({ id: group.id, text: pathOf(group) }));
}
