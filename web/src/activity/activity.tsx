import { type ReactNode, useState } from 'react';
import { graphql } from '../api/documents';
import { codeOf } from '../api/errors';
import { type Pages, usePages } from '../api/hooks';
import type { EntryFragment } from '../generated/graphql';
import { useViewer } from '../session/viewer';
import { reverse } from '../shell/notices';
import { Button } from '../widgets/controls';
import { Card, ListEnd, Title } from '../widgets/layout';
import { describeChange, describeEntry, isTelling } from './describe';
import { FieldChanges } from './field-changes';

graphql(`
  fragment Entry on Transaction {
    transaction at actor hasMoreChanges
    author { id fullName }
    changes {
      cursor kind type path
      item { user { id fullName } ... on Collection { viewerCanManage } }
      fields { field before after }
    }
  }
`);

const Entries = graphql(`
  query Entries($under: ItemRef, $first: Int!, $after: String) {
    transactions(under: $under, first: $first, after: $after) { nodes { ...Entry } pageInfo { hasNextPage endCursor } }
  }
`);

export function Activity(): ReactNode {
  const entries = usePages(Entries, { first: 20 }, ({ transactions }) => transactions);
  return (
    <article>
      <Title>Activity</Title>
      <Card title="Latest changes" icon="history">
        <EntryList entries={entries} />
      </Card>
    </article>
  );
}

/** What was done to one person or group. */
export function History({ id }: { id: string }): ReactNode {
  const entries = usePages(Entries, { under: { id }, first: 5 }, ({ transactions }) => transactions);
  if (codeOf(entries.error) === 'NOT_FOUND') return null;
  return (
    <Card title="History" icon="history">
      <EntryList entries={entries} isPartial />
    </Card>
  );
}

function EntryList({ entries, isPartial = false }: { entries: Pages<EntryFragment>; isPartial?: boolean }): ReactNode {
  return (
    <>
      <ul className="lines">
        {entries.nodes?.map((entry) => (
          <Entry key={entry.transaction} entry={entry} isPartial={isPartial} />
        ))}
      </ul>
      <ListEnd pages={entries} empty="Nothing has been changed yet." />
    </>
  );
}

function Entry({ entry, isPartial }: { entry: EntryFragment; isPartial: boolean }): ReactNode {
  const viewer = useViewer();
  const [isOpen, setOpen] = useState(false);
  const { transaction, at, actor, author, changes, hasMoreChanges } = entry;
  const deed = describeEntry(entry);
  const isOwn = Boolean(author) && author?.id === viewer.user?.id;
  const isInOwnGroup = changes.every(
    ({ kind, item }) => kind.endsWith('LINKED') && item && 'viewerCanManage' in item && item.viewerCanManage,
  );
  // A page shows only its own part of an import, and an undo takes back all of it. So only Activity offers that.
  const mayUndo = viewer.maintains ? !isPartial : viewer.scope !== 'READ' && (isOwn || isInOwnGroup);
  const when = new Date(at).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  return (
    <li className="entry">
      <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
        <summary>
          <strong>{deed}</strong>
          <small>
            {author?.fullName ?? actor ?? 'An admin'} · <time dateTime={at}>{when}</time>
          </small>
        </summary>
        {isOpen &&
          changes.filter(isTelling).map((change) => (
            <p key={change.cursor}>
              {describeChange(change)}
              <FieldChanges fields={change.fields} hasIds />
            </p>
          ))}
        {hasMoreChanges && <p>And more.</p>}
      </details>
      {mayUndo && (
        <Button label={`Undo: ${deed}`} onClick={() => reverse({ transaction, deed, isUndone: false })}>
          Undo
        </Button>
      )}
    </li>
  );
}
