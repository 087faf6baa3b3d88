import { graphql } from '../generated/index.js';

const Changes = graphql(`
  query Changes($under: ItemRef, $first: Int, $after: String, $last: Int, $before: String) {
    changes(under: $under, first: $first, after: $after, last: $last, before: $before) {
      nodes { cursor transaction kind at actor itemId type path item { id } fields { field before after } }
      edges { cursor }
      pageInfo { ...Paging }
      resumeCursor
    }
  }
`);
const Write = graphql(`mutation Write($steps: [Step!]!) { apply(input: { steps: $steps }) { transaction } }`);
const Import = graphql(
  `mutation Import($text: String!) { importFile(input: { content: { text: $text } }) { transaction } }`,
);
const Undo = graphql(`mutation Undo($id: ID!) { undo(input: { transaction: $id }) { transaction } }`);
const Erase = graphql(`mutation Erase($user: ItemRef!) { eraseUser(input: { user: $user }) { erasedId } }`);

/** The change log, through a client. Each write gives its transaction. */
export function historyOf({ ask }) {
  const page = async (variables) => (await ask(Changes, variables)).changes;
  const changes = async (variables) => (await page({ first: 1000, ...variables })).nodes;
  const end = async () => (await page({ last: 0 })).resumeCursor;
  return {
    page,
    changes,
    end,
    write: async (...steps) => (await ask(Write, { steps })).apply.transaction,
    import: async (text) => (await ask(Import, { text })).importFile.transaction,
    undo: async (id) => (await ask(Undo, { id })).undo.transaction,
    erase: async (user) => (await ask(Erase, { user })).eraseUser.erasedId,
    /** What `work` adds to the log. */
    async during(work) {
      const after = await end();
      await work();
      return changes({ after });
    },
  };
}

export const lineOf = ({ kind, path }) => `${kind} ${path.join('/')}`;

/** All that `everything` gives, but for what an undo does not bring back. */
export async function timeless(api) {
  return new Map([...(await api.everything())].map(([id, { version, updatedAt, ...item }]) => [id, item]));
}

export const set = (path, type, fields) => ({
  updateRole: { role: { path: path.split('/') }, set: { [type]: fields } },
});
export const remove = (collection, name) => ({ removeRole: { collection: { path: collection.split('/') }, name } });
export const rename = (collection, name, newName) => ({
  renameRole: { collection: { path: collection.split('/') }, name, newName },
});
