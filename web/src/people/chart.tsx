import type { ReactNode } from 'react';
import { graphql, having } from '../api/documents';
import { type Pages, useLive, usePages } from '../api/hooks';
import type { ChartNodeFragment } from '../generated/graphql';
import { hrefOf } from '../shell/route';
import { counted, ListEnd, Pending, Title } from '../widgets/layout';
import { PersonLink } from './person-card';

graphql(`fragment ChartNode on User { ...PersonCard reports(first: 0) { totalCount } }`);

const Reports = graphql(`
  query Reports($id: ID!, $after: String) {
    item(ref: { id: $id }) {
      ... on User { reports(first: 24, after: $after) { nodes { ...ChartNode } pageInfo { hasNextPage endCursor } } }
    }
  }
`);

const Chain = graphql(`
  query Chain($id: ID!) { item(ref: { id: $id }) { ... on User { ...PersonCard managers { ...PersonCard } } } }
`);

const Heads = graphql(`
  query Heads($after: String) {
    users(where: { hasManager: false }, first: 24, after: $after) { nodes { ...ChartNode } pageInfo { hasNextPage endCursor } }
  }
`);

export function useReports(id: string): Pages<ChartNodeFragment> {
  return usePages(Reports, { id }, ({ item }) => having(item, 'reports')?.reports);
}

/** One person, those above them, and those directly below. It is walked a step at a time, so its size does not matter. */
export function OrgChart({ id }: { id: string | undefined }): ReactNode {
  return (
    <article className="chart wide">
      <Title>Org chart</Title>
      {id ? <Branch id={id} /> : <Top />}
    </article>
  );
}

function Top(): ReactNode {
  const heads = usePages(Heads, {}, ({ users }) => users);
  const [only, second] = heads.nodes ?? [];
  if (only && !second) return <Branch id={only.id} />;
  return (
    <>
      {only && <p>These people have no manager. Choose one to see who reports to them.</p>}
      <Level pages={heads} empty="Nobody here yet." />
    </>
  );
}

function Branch({ id }: { id: string }): ReactNode {
  const { data, error } = useLive(Chain, { id });
  const reports = useReports(id);
  if (!data) return <Pending error={error} />;
  const person = having(data.item, 'managers');
  if (!person) return <p>This person is not here.</p>;
  return (
    <>
      <ol className="chain" aria-label="Managers">
        {person.managers.toReversed().map((each) => (
          <li key={each.id} className="card">
            <PersonLink person={each} href={hrefOf({ screen: 'chart', person: each.id })} />
          </li>
        ))}
        <li className="card" aria-current="true">
          <PersonLink person={person} href={hrefOf({ person: id })} />
        </li>
      </ol>
      <Level pages={reports} empty={`Nobody reports to ${person.fullName}.`} />
    </>
  );
}

function Level({ pages, empty }: { pages: Pages<ChartNodeFragment>; empty: string }): ReactNode {
  return (
    <>
      <ul className="level" aria-label="Reports">
        {pages.nodes?.map((each) => (
          <li key={each.id} className="card">
            <PersonLink person={each} href={hrefOf({ screen: 'chart', person: each.id })} />
            {each.reports.totalCount > 0 && <small>{counted(each.reports.totalCount, 'report')}</small>}
          </li>
        ))}
      </ul>
      <ListEnd pages={pages} empty={empty} />
    </>
  );
}
