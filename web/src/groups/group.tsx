import { type ReactNode, useState } from 'react';
import { History } from '../activity/activity';
import { apply } from '../api/apply';
import { graphql, having } from '../api/documents';
import { useLive, usePages } from '../api/hooks';
import { downloadCard } from '../files/download';
import type { GroupDetailsFragment } from '../generated/graphql';
import { findEmails, findPeople, PersonLink } from '../people/person-card';
import { EmailLink } from '../people/values';
import { useViewer } from '../session/viewer';
import { perform } from '../shell/notices';
import { hrefOf } from '../shell/route';
import { Button } from '../widgets/controls';
import { Card, counted, ListEnd, Pending, Title } from '../widgets/layout';
import { Picker } from '../widgets/picker';
import { CopyAddresses } from './copy-addresses';
import { GroupForm } from './group-form';
import { GroupRows } from './groups';
import { addMember, removeMember } from './membership';

graphql(`
  fragment GroupDetails on Collection {
    ...GroupRow
    itemType version viewerCanManage
    owners { ...PersonCard }
    parent { id path }
    collections(first: 200) { totalCount nodes { ...GroupRow } }
  }
`);

const GroupById = graphql(`query GroupById($id: ID!) { item(ref: { id: $id }) { ...GroupDetails } }`);

const Members = graphql(`
  query Members($id: ID!, $after: String) {
    item(ref: { id: $id }) { ... on Collection { roles(first: 25, after: $after) {
      nodes { id name ...PersonCard ... on Email { address } }
      pageInfo { hasNextPage endCursor }
    } } }
  }
`);

/** `group` is undefined while it loads, and null if there is none. */
export function useGroup(id: string | undefined): { group: GroupDetailsFragment | null | undefined; error: unknown } {
  const { data, error } = useLive(GroupById, { id: id ?? '' }, id !== undefined);
  return { group: data && having(data.item, 'itemType'), error };
}

export function Group({ id }: { id: string }): ReactNode {
  const { maintains } = useViewer();
  const { group, error } = useGroup(id);
  // The form keeps the group as it was, so what is typed outlives its removal by someone else.
  const [editing, setEditing] = useState<GroupDetailsFragment>();
  const form = editing && <GroupForm group={editing} latest={group} onClose={() => setEditing(undefined)} />;
  if (group === undefined) return <Pending error={error} />;
  return (
    <article>
      {group ? (
        <>
          <header>
            <div>
              <Title>{group.name}</Title>
              {group.path.length > 1 && (
                <p>
                  In <a href={hrefOf({ group: group.parent?.id })}>{group.path.at(-2)}</a>
                </p>
              )}
              <p>{group.description}</p>
              {group.private && <p className="badge">Private</p>}
            </div>
          </header>
          <div className="actions">
            {(maintains || group.viewerCanManage) && (
              <Button icon="edit" onClick={() => setEditing(group)}>
                Edit
              </Button>
            )}
            <CopyAddresses id={id} />
            {group.itemType === 'user' && (
              <Button icon="download" onClick={() => downloadCard(id, group.name)}>
                vCard
              </Button>
            )}
            {maintains && <DeleteGroup group={group} />}
          </div>
          {group.owners.length > 0 && (
            <Card title="Owners" icon="person">
              <ul className="lines">
                {group.owners.map((owner) => (
                  <li key={owner.id}>
                    <PersonLink person={owner} href={hrefOf({ group: id, person: owner.id })} />
                  </li>
                ))}
              </ul>
            </Card>
          )}
          {group.collections.totalCount > 0 && (
            <Card title="Groups in it" icon="group">
              <GroupRows groups={group.collections.nodes} />
            </Card>
          )}
          {(group.viewerCanManage || group.itemType !== 'user') && <MembersCard group={group} />}
        </>
      ) : (
        <>
          <Title>This group is not here</Title>
          <p>It has been deleted, or the link is wrong.</p>
        </>
      )}
      {(group?.viewerCanManage || maintains) && <History id={id} />}
      {form}
    </article>
  );
}

function DeleteGroup({ group: { id, name, collections } }: { group: GroupDetailsFragment }): ReactNode {
  const nested = collections.totalCount > 0 ? `, with ${counted(collections.totalCount, 'group')} in it` : '';
  return (
    <Button
      kind="danger"
      onClick={() => perform(`Deleted ${name}${nested}`, () => apply({ removeCollection: { collection: { id } } }))}
    >
      Delete group
    </Button>
  );
}

function MembersCard({ group: { id, name, itemType, viewerCanManage } }: { group: GroupDetailsFragment }): ReactNode {
  const members = usePages(Members, { id }, ({ item }) => having(item, 'roles')?.roles);
  const group = { id, text: name };
  return (
    <Card title="Members" icon="group">
      {viewerCanManage && (
        <div className="fields">
          <Picker
            key={itemType}
            label={itemType === 'email' ? 'Add an address' : 'Add a member'}
            find={itemType === 'email' ? findEmails : findPeople}
            onPick={(member) => addMember(group, member)}
          />
        </div>
      )}
      <ul className="lines">
        {members.nodes?.map((member) => {
          const text = 'fullName' in member ? member.fullName : 'address' in member ? member.address : member.name;
          return (
            <li key={member.id}>
              {'fullName' in member ? (
                <PersonLink person={member} href={hrefOf({ group: id, person: member.id })} />
              ) : (
                <span className="line">{'address' in member ? <EmailLink address={text} /> : text}</span>
              )}
              {viewerCanManage && (
                <Button
                  kind="quiet"
                  icon="close"
                  label={`Remove ${text}`}
                  onClick={() => removeMember(group, { id: member.id, text })}
                />
              )}
            </li>
          );
        })}
      </ul>
      <ListEnd pages={members} empty="It has no members of its own." />
    </Card>
  );
}
