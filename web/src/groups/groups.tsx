import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { read } from '../api/client';
import { graphql } from '../api/documents';
import { usePages } from '../api/hooks';
import type { GroupRowFragment } from '../generated/graphql';
import { useViewer } from '../session/viewer';
import { hrefOf } from '../shell/route';
import { Button, Field } from '../widgets/controls';
import { Card, ListEnd, Title } from '../widgets/layout';
import { GroupForm } from './group-form';
import { byPath, pathOf } from './group-link';

graphql(`fragment GroupRow on Collection { ...GroupName description private }`);

const GroupsPage = graphql(`
  query GroupsPage($search: String!, $after: String) {
    groups(search: $search, first: 100, after: $after) { nodes { ...GroupRow } pageInfo { hasNextPage endCursor } }
  }
`);

const Collections = graphql(`
  query Collections($after: String) {
    directory { collections(first: 1000, after: $after) { nodes { id name itemType description private } pageInfo { hasNextPage endCursor } } }
  }
`);

async function mailingLists({ signal }: { signal: AbortSignal }): Promise<GroupRowFragment[]> {
  const lists: GroupRowFragment[] = [];
  for (let after: string | null | undefined, hasMore = true; hasMore; ) {
    const { nodes, pageInfo } = (await read(Collections, { after }, signal)).directory.collections;
    lists.push(...nodes.filter(({ itemType }) => itemType === 'email').map((list) => ({ ...list, path: [list.name] })));
    [after, hasMore] = [pageInfo.endCursor, pageInfo.hasNextPage];
  }
  return lists;
}

export function Groups(): ReactNode {
  const { maintains } = useViewer();
  const [search, setSearch] = useState('');
  const [isAdding, setAdding] = useState(false);
  const pages = usePages(GroupsPage, { search }, ({ groups }) => groups);
  const { data: allLists = [] } = useQuery({ queryKey: ['mailing lists'], queryFn: mailingLists });
  const lists = allLists.filter(({ name }) => name.toLowerCase().includes(search.trim().toLowerCase()));
  // The server lists them oldest first. Sorting only a part would move rows as more arrive.
  const isWhole = !pages.loadMore && (pages.nodes?.length ?? 0) <= 100;
  return (
    <article>
      <header>
        <div>
          <Title>Groups</Title>
        </div>
        {maintains && (
          <Button kind="primary" icon="plus" onClick={() => setAdding(true)}>
            New group
          </Button>
        )}
      </header>
      <Field label="Search groups" type="search" value={search} onChange={setSearch} />
      <Card title="Groups of people" icon="group">
        <GroupRows groups={(isWhole ? pages.nodes?.toSorted(byPath) : pages.nodes) ?? []} />
        <ListEnd pages={pages} empty={search ? 'No group found.' : 'There are no groups yet.'} />
      </Card>
      {lists.length > 0 && (
        <Card title="Mailing lists" icon="email">
          <GroupRows groups={lists.toSorted(byPath)} />
        </Card>
      )}
      {isAdding && <GroupForm onClose={() => setAdding(false)} />}
    </article>
  );
}

export function GroupRows({ groups }: { groups: readonly GroupRowFragment[] }): ReactNode {
  return (
    <ul className="lines">
      {groups.map((group) => (
        <li key={group.id}>
          <a className="line" href={hrefOf({ group: group.id })}>
            <strong>{pathOf(group)}</strong>{' '}
            <small>{[group.private && 'Private', group.description].filter(Boolean).join(' · ')}</small>
          </a>
        </li>
      ))}
    </ul>
  );
}
