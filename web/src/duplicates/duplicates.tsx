import { type ReactNode, useState } from 'react';
import { write } from '../api/client';
import { graphql } from '../api/documents';
import { usePages } from '../api/hooks';
import type { CandidateFragment, DuplicateSetsQuery } from '../generated/graphql';
import { PersonLink } from '../people/person-card';
import { perform } from '../shell/notices';
import { hrefOf } from '../shell/route';
import { Button } from '../widgets/controls';
import { Card, ListEnd, Title } from '../widgets/layout';
import { MergeForm } from './merge-form';

graphql(`
  fragment Candidate on User {
    ...PersonCard
    name dateOfBirth organization
    emails { address }
    phoneNumbers { number }
    locations { street city }
    memberOf(first: 20) { nodes { name } }
  }
`);

const DuplicateSets = graphql(`
  query DuplicateSets($after: String) {
    duplicates(first: 10, after: $after) {
      nodes { score reasons users { ...Candidate } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

const MarkDistinct = graphql(`
  mutation MarkDistinct($users: [ItemRef!]!) { markDistinct(input: { users: $users }) { transaction } }
`);

const COMPARED: Readonly<Record<string, (user: CandidateFragment) => readonly (string | null)[]>> = {
  'User name': ({ name }) => [name],
  Emails: ({ emails }) => emails.map(({ address }) => address),
  Phones: ({ phoneNumbers }) => phoneNumbers.map(({ number }) => number),
  Addresses: ({ locations }) => locations.map(({ street, city }) => [street, city].filter(Boolean).join(', ')),
  Birthday: ({ dateOfBirth }) => [dateOfBirth],
  Organization: ({ organization }) => [organization],
  Groups: ({ memberOf }) => memberOf.nodes.map(({ name }) => name),
};

export function Duplicates(): ReactNode {
  const sets = usePages(DuplicateSets, {}, ({ duplicates }) => duplicates);
  const [merging, setMerging] = useState<readonly CandidateFragment[]>();
  return (
    <article className="wide">
      <Title>Duplicates</Title>
      {sets.isFetching && <p className="loading">Comparing everyone. In a large directory that can take a minute.</p>}
      {sets.nodes?.map((set) => (
        <DuplicateSet key={set.users.map(({ id }) => id).join()} set={set} onMerge={() => setMerging(set.users)} />
      ))}
      <ListEnd pages={sets} empty="Nobody seems to be here twice." />
      {merging && <MergeForm users={merging} onClose={() => setMerging(undefined)} />}
    </article>
  );
}

function DuplicateSet({
  set: { users, score, reasons },
  onMerge,
}: {
  set: DuplicateSetsQuery['duplicates']['nodes'][number];
  onMerge(): void;
}): ReactNode {
  const names = users.map(({ name }) => name).join(' and ');
  const markDistinct = async () =>
    (await write(MarkDistinct, { users: users.map(({ id }) => ({ id })) })).markDistinct ?? {};
  const rows = Object.entries(COMPARED).filter(([, valuesOf]) => users.some((each) => valuesOf(each).some(Boolean)));
  return (
    <Card title={names} icon="merge" action={<small>{Math.floor(score * 100)}% likely</small>}>
      <p className="reasons">{reasons.join(' · ')}</p>
      <div className="candidates">
        {users.map((user) => (
          <div key={user.id}>
            <PersonLink person={user} href={hrefOf({ person: user.id })} />
            {rows.map(([label, valuesOf]) => (
              <p key={label}>
                <small>{label}</small>
                {valuesOf(user).filter(Boolean).join('\n') || '–'}
              </p>
            ))}
          </div>
        ))}
      </div>
      <footer>
        <Button onClick={() => perform(`Marked ${names} as different people`, markDistinct)}>
          They are different people
        </Button>
        <Button kind="primary" onClick={onMerge}>
          Merge…
        </Button>
      </footer>
    </Card>
  );
}
