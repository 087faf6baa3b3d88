import { type ReactNode, useState } from 'react';
import { read } from '../api/client';
import { graphql } from '../api/documents';
import { inBackground, tell } from '../shell/notices';
import { Button, Field } from '../widgets/controls';
import { Dialog } from '../widgets/dialog';
import { counted } from '../widgets/layout';

const Addresses = graphql(`
  query Addresses($id: ID!, $after: String) {
    item(ref: { id: $id }) { ... on Collection { roles(deep: true, first: 1000, after: $after) {
      nodes { id ... on Email { formatted } ... on User { emails { name formatted } } }
      pageInfo { hasNextPage endCursor }
    } } }
  }
`);

/** One for each member: their work address, or else their first. Undefined for a member without any. */
async function addressesOf(id: string): Promise<(string | undefined)[]> {
  const addresses: (string | undefined)[] = [];
  for (let after: string | null | undefined, hasMore = true; hasMore; ) {
    const { item } = await read(Addresses, { id, after });
    if (!item || !('roles' in item)) break;
    for (const role of item.roles.nodes) {
      if ('emails' in role)
        addresses.push((role.emails.find(({ name }) => name === 'work') ?? role.emails[0])?.formatted);
      else if ('formatted' in role) addresses.push(role.formatted);
    }
    [after, hasMore] = [item.roles.pageInfo.endCursor, item.roles.pageInfo.hasNextPage];
  }
  return addresses;
}

export function CopyAddresses({ id }: { id: string }): ReactNode {
  const [uncopied, setUncopied] = useState<string>();

  async function copy(): Promise<void> {
    const all = await addressesOf(id);
    const addresses = [...new Set(all.filter(Boolean))];
    const missing = all.filter((each) => !each).length;
    if (addresses.length === 0) return tell('There are no addresses to copy.');
    const text = addresses.join(', ');
    try {
      await navigator.clipboard.writeText(text);
      tell(
        `Copied ${counted(addresses.length, 'address', 'addresses')}.${missing ? ` ${counted(missing, 'member has', 'members have')} none.` : ''}`,
      );
    } catch {
      // A page has no clipboard over plain HTTP, and in some browsers not after waiting for the server.
      setUncopied(text);
    }
  }

  return (
    <>
      <Button icon="copy" onClick={() => inBackground(copy)}>
        Copy addresses
      </Button>
      {uncopied && (
        <Dialog title="Copy the addresses" onCancel={() => setUncopied(undefined)}>
          <Field
            label="Addresses"
            readOnly
            value={uncopied}
            onChange={() => {}}
            onFocus={({ target }) => target.select()}
          />
          <footer>
            <Button onClick={() => setUncopied(undefined)}>Close</Button>
          </footer>
        </Dialog>
      )}
    </>
  );
}
