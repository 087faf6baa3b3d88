import { type ReactNode, useState } from 'react';
import { apply } from './apply';
import { messageOf, useLiveQuery } from './client';
import { graphql } from './generated';
import type { Group } from './groups';
import { Avatar, Icon } from './icon';
import { useReport } from './notices';
import { RoleForm, type Subject } from './role-form';
import { hrefOf, useRoute } from './route';

const Profile = graphql(`
  query Profile($id: ID!) {
    node(id: $id) {
      __typename
      ... on User {
        ...Editable path firstName prefix surname nickname fullName formalName dateOfBirth age language
        emails { ...Editable address phrase organization }
        locations { ...Editable organization street postalCode city state country countryCode phones fullAddress }
        systems { ...Editable hostname username os }
        memberOf(first: 1000) { nodes { id name } }
      }
    }
  }

  fragment Editable on Role { id name version explicit }
`);

const announced = new WeakSet<HTMLElement>();

/** Once for each heading. Strict mode attaches a ref again a moment later, when the user may have moved on. */
function takeFocus(heading: HTMLElement | null): void {
  if (!heading || announced.has(heading)) return;
  announced.add(heading);
  heading.focus();
}

export function Person({ id, groups }: { id: string; groups: Group[] }): ReactNode {
  const { group } = useRoute();
  const report = useReport();
  const { data, error } = useLiveQuery(Profile, { id });
  // The form keeps the role as it was when opened: its version is what reveals a conflict.
  const [editing, setEditing] = useState<Subject>();
  const back = (
    <a className="back" href={hrefOf({ group })}>
      <Icon name="back" /> People
    </a>
  );
  if (data?.node?.__typename !== 'User') {
    return (
      <article>
        {back}
        <p className="empty">{error ? messageOf(error) : data && 'This person is no longer here.'}</p>
      </article>
    );
  }

  const user = data.node;
  const sections = [
    {
      type: 'email',
      title: 'Emails',
      roles: user.emails.map((role) => ({
        role,
        shown: <a href={`mailto:${encodeURIComponent(role.address).replace('%40', '@')}`}>{role.address}</a>,
      })),
    },
    {
      type: 'location',
      title: 'Locations',
      roles: user.locations.map((role) => {
        const place =
          role.fullAddress ?? [role.organization, role.street, role.city, role.country].filter(Boolean).join(', ');
        return { role, shown: [place, ...role.phones].join('\n').trim() };
      }),
    },
    {
      type: 'system',
      title: 'Systems',
      roles: user.systems.map((role) => ({ role, shown: [role.username, role.hostname].filter(Boolean).join(' on ') })),
    },
  ] as const;
  const others = groups.filter((other) => !user.memberOf.nodes.some((own) => own.id === other.id));

  function join(form: FormData): void {
    const to = { id: String(form.get('group')) };
    report(apply('Added to the group.', [{ addRole: { to, role: { link: { id } } } }]));
  }

  return (
    <article>
      {back}
      <header>
        <Avatar fullName={user.fullName} />
        <div>
          <h1 ref={takeFocus} tabIndex={-1}>
            {user.fullName}
          </h1>
          <p>
            {[user.formalName, user.locations[0]?.organization, user.age && `${user.age} years`]
              .filter(Boolean)
              .join(' · ')}
          </p>
        </div>
        <button
          type="button"
          className="writes"
          aria-label="Edit person"
          onClick={() => setEditing({ type: 'user', collection: { path: ['users'] }, role: user })}
        >
          <Icon name="edit" /> Edit
        </button>
      </header>

      <form className="chips" action={join}>
        {user.memberOf.nodes.map(({ id: groupId, name }) => (
          <span key={groupId}>
            <a href={hrefOf({ group: groupId })}>{name}</a>
            <button
              type="button"
              className="quiet writes"
              aria-label={`Remove from ${name}`}
              onClick={() =>
                report(apply(`Removed from ${name}.`, [{ removeRole: { collection: { id: groupId }, id } }]))
              }
            >
              <Icon name="close" />
            </button>
          </span>
        ))}
        {others.length > 0 && (
          <select name="group" className="writes" aria-label="Add to a group" required>
            <option value="">Add to a group</option>
            {others.map((other) => (
              <option key={other.id} value={other.id}>
                {other.path.join(' / ')}
              </option>
            ))}
          </select>
        )}
        <button type="submit">Add</button>
      </form>

      {sections.map(({ type, title, roles }) => {
        const subject = { type, owner: { id }, collection: { path: [...user.path, type] } };
        return (
          <section key={type} className="card" aria-label={title}>
            <h2>
              <Icon name={type} /> {title}
              <button
                type="button"
                className="quiet writes"
                aria-label={`Add ${type}`}
                onClick={() => setEditing(subject)}
              >
                <Icon name="plus" /> Add
              </button>
            </h2>
            {roles.map(({ role, shown }) => (
              <div key={role.id} className="role">
                <small>{role.name}</small>
                <p>{shown}</p>
                <button
                  type="button"
                  className="quiet writes"
                  aria-label={`Edit ${type} ${role.name}`}
                  onClick={() => setEditing({ ...subject, role })}
                >
                  <Icon name="edit" />
                </button>
              </div>
            ))}
          </section>
        );
      })}
      {editing && <RoleForm {...editing} onClose={() => setEditing(undefined)} />}
    </article>
  );
}
