import { type KeyboardEvent, type ReactNode, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { messageOf, useLiveQuery } from './client';
import { graphql } from './generated';
import type { PeoplePageQueryVariables } from './generated/graphql';
import type { Group } from './groups';
import { Avatar, Icon } from './icon';
import { RoleForm } from './role-form';
import { go, hrefOf, useRoute } from './route';
import { useKey } from './use-key';

const PeoplePage = graphql(`
  query PeoplePage($search: String!, $where: UserFilter, $after: String, $counted: Boolean!) {
    users(search: $search, where: $where, orderBy: SURNAME, first: 25, after: $after) {
      totalCount @include(if: $counted)
      nodes { id name fullName emails { address } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

export function People({ group }: { group?: Group }): ReactNode {
  const [search, setSearch] = useState('');
  const [adding, setAdding] = useState(false);
  const box = useRef<HTMLInputElement>(null);
  const list = useRef<HTMLUListElement>(null);

  useKey((event) => {
    if (event.key !== '/' && event.key !== 'Escape') return;
    event.preventDefault();
    const chosen = list.current?.querySelector<HTMLElement>('[aria-current=true]');
    // On a phone the person hides the list, so they have to go first.
    if (event.key === 'Escape' || !list.current?.checkVisibility()) flushSync(() => go({ group: group?.id }));
    if (event.key === 'Escape' && chosen) chosen.focus();
    else box.current?.select();
  });

  function moveFocus(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step) return;
    event.preventDefault();
    const stops: unknown[] = [box.current, ...(list.current?.querySelectorAll('a') ?? [])];
    (stops[stops.indexOf(event.target) + step] as HTMLElement | undefined)?.focus();
  }

  const where = group && { memberOf: { collection: { id: group.id }, deep: true } };
  return (
    <section className="people" aria-label="People">
      <search>
        <Icon name="search" />
        <input
          ref={box}
          type="search"
          aria-label="Search"
          placeholder={`Search ${group?.name ?? 'everyone'}`}
          onKeyDown={moveFocus}
          onChange={({ target }) => {
            setSearch(target.value);
            list.current?.scrollTo(0, 0);
          }}
        />
        <button type="button" className="primary writes" aria-label="New person" onClick={() => setAdding(true)}>
          <Icon name="plus" />
        </button>
      </search>
      <ul ref={list} onKeyDown={moveFocus}>
        <Page search={search} where={where} counted />
      </ul>
      {adding && (
        <RoleForm
          type="user"
          collection={group ? { id: group.id } : { path: ['users'] }}
          onClose={() => setAdding(false)}
        />
      )}
    </section>
  );
}

/** One page, which ends in the next once that is scrolled to. Each starts at the last one's cursor, so none overlap. */
function Page(variables: PeoplePageQueryVariables): ReactNode {
  const route = useRoute();
  const { data, error, fetching } = useLiveQuery(PeoplePage, variables);
  const [continued, setContinued] = useState<string>();
  if (error && !error.networkError) return <li role="alert">{messageOf(error)}</li>;
  if (!data) return null;

  function continueInView(end: HTMLLIElement): () => void {
    const observer = new IntersectionObserver(([entry]) => entry?.isIntersecting && setContinued(variables.search));
    if (!fetching) observer.observe(end);
    return () => observer.disconnect();
  }

  const { totalCount, nodes, pageInfo } = data.users;
  return (
    <>
      {totalCount !== undefined && (
        <li className="count" aria-live="polite">
          {totalCount === 0
            ? 'Nobody found'
            : `${totalCount.toLocaleString()} ${totalCount === 1 ? 'person' : 'people'}`}
        </li>
      )}
      {nodes.map(({ id, name, fullName, emails }, index) => (
        <li key={id}>
          {/* The arrow keys walk the list, so that Tab can get past it. */}
          <a
            href={hrefOf({ ...route, person: id })}
            aria-current={id === route.person}
            tabIndex={id === route.person || (variables.counted && index === 0) ? 0 : -1}
          >
            <Avatar fullName={fullName} />
            <strong>{fullName}</strong> <small>{emails[0]?.address ?? name}</small>
          </a>
        </li>
      ))}
      {pageInfo.hasNextPage &&
        (continued === variables.search ? (
          <Page {...variables} after={pageInfo.endCursor} counted={false} />
        ) : (
          <li className="more" ref={continueInView} />
        ))}
    </>
  );
}
