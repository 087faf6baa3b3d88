import type { ReactNode } from 'react';
import { codeOf, messageOf, useLiveQuery } from './client';
import { graphql } from './generated';
import { Groups } from './groups';
import { Icon } from './icon';
import { ImportFile } from './import-file';
import { Notices } from './notices';
import { People } from './people';
import { Person } from './person';
import { useRoute } from './route';

const Overview = graphql(`
  query Overview {
    viewer { scope }
    groups(first: 1000) { nodes { id name path } }
  }
`);

export function App(): ReactNode {
  const route = useRoute();
  const { data, error } = useLiveQuery(Overview, {});
  if (codeOf(error) === 'UNAUTHENTICATED') return <SignIn />;
  if (!data) return error && <p className="empty">{messageOf(error)}</p>;

  // No name holds a tab, so each group sorts straight after the one that it is in.
  const groups = data.groups.nodes.toSorted((a, b) => (a.path.join('\t') < b.path.join('\t') ? -1 : 1));
  const group = groups.find(({ id }) => id === route.group);
  return (
    <Notices>
      <div className="book" data-scope={data.viewer.scope} data-open={route.person}>
        <aside>
          <p className="brand">
            <Icon name="book" /> Address book
          </p>
          <Groups groups={groups} current={group?.id} />
          {error && <p role="alert">{messageOf(error)}</p>}
          <ImportFile />
        </aside>
        <People key={group?.id} group={group} />
        <main>
          {route.person ? (
            <Person key={route.person} id={route.person} groups={groups} />
          ) : (
            <p className="empty">
              Choose someone, or press <kbd>/</kbd> to search.
            </p>
          )}
        </main>
      </div>
    </Notices>
  );
}

function SignIn(): ReactNode {
  function signIn(form: FormData): void {
    sessionStorage.setItem('token', String(form.get('token')).trim());
    location.reload();
  }
  return (
    <form className="sign-in card" action={signIn}>
      <h1>Sign in</h1>
      <p>
        This directory needs a token. An admin makes one with <code>rolebook token create</code>.
      </p>
      {sessionStorage.getItem('token') && <p role="alert">That token is wrong, expired or revoked.</p>}
      <label>
        Token <input name="token" type="password" required pattern="\s*[!-~]+\s*" />
      </label>
      <button type="submit" className="primary">
        Sign in
      </button>
    </form>
  );
}
