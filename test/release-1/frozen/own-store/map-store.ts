// A short store that passes the checks of rolebook/testing. It keeps maps in memory, and has no index.

import type * as Storage from 'rolebook/storage';
import type { Item, Key } from 'rolebook/storage';
import { compareText, list } from './lists.js';
import { State } from './state.js';

export function mapStore(): Storage.Repository {
  let committed = new State();
  let queue: Promise<unknown> = Promise.resolve();
  return {
    ...readerOf(() => committed),
    start() {},
    write(work) {
      const result = queue.then(async () => {
        const draft = new State(committed);
        const answer = await work(writerOf(draft));
        committed = draft;
        return answer;
      });
      queue = result.catch(() => {});
      return result;
    },
    snapshot() {
      const taken = committed;
      return { reader: readerOf(() => taken), release() {} };
    },
    close: async () => void (await queue),
  };
}

function itemsIn(state: State): Item[] {
  return Array.from(state.rows.values(), ({ item }) => item);
}

function readerOf(state: () => State): Storage.Reader {
  const itemAt = (key = 0) => state().rows.get(key)?.item;
  const lineage = (item?: Item): Item[] => (item ? [item, ...lineage(itemAt(item.parent))] : []);
  const linkers = (role: Key) => state().links.flatMap((link) => (link.role === role ? link.collection : []));
  return {
    items: (keys) => keys.map((key) => itemAt(key)),
    lineages: (keys) => keys.map((key) => lineage(itemAt(key))),
    children: (names) =>
      names.map(({ parent, name }) => itemsIn(state()).find((item) => item.parent === parent && item.name === name)),
    attributes: (roles) => roles.map((role) => state().attributes.get(role) ?? []),
    linkers: (roles) => roles.map((role) => linkers(role).sort((left, right) => left - right)),
    provenance: (items) => items.map((item) => state().provenance.get(item)),
    list: (query, anchors) => anchors.map((anchor) => list(state(), query, anchor)),
    count: (selection, anchors) =>
      anchors.map((anchor) => list(state(), { ...selection, order: 'ADDED' }, anchor).length),
    settings: (names) => names.map((name) => state().settings.get(name)),
    settingsUnder: (prefix) =>
      Array.from(state().settings, ([name, value]) => ({ name, value }))
        .filter(({ name }) => name.startsWith(prefix))
        .sort((left, right) => compareText(left.name, right.name)),
    log({ key, after = 0, before = Infinity, backward, limit }) {
      const entries = [...state().log]
        .filter(([position, { keys }]) => position > after && position < before && (!key || keys.includes(key)))
        .map(([position, { text }]) => ({ position, text }));
      return (backward ? entries.reverse() : entries).slice(0, limit);
    },
    logAttachments: (positions) => positions.map((position) => state().log.get(position)?.attachment),
  };
}

function writerOf(state: State): Storage.Writer {
  const touches = (keys: readonly Key[], link: Storage.Link) =>
    keys.includes(link.collection) || keys.includes(link.role);
  const marked = (mark: string) =>
    [...state.provenance].flatMap(([key, { marks }]) => (marks.includes(mark) ? key : []));
  return {
    ...readerOf(() => state),
    nextKey: () => ++state.lastKey,
    skipKeys(last) {
      state.lastKey = Math.max(state.lastKey, last);
    },
    owned: (parents) => itemsIn(state).filter(({ parent = 0 }) => parents.includes(parent)),
    withExternalId: (type, id) => itemsIn(state).find((item) => item.type === type && item.given.externalId === id),
    insert(rows) {
      for (const row of rows) state.rows.set(row.item.key, row);
    },
    update: (row) => void state.rows.set(row.item.key, row),
    remove(keys) {
      for (const key of keys) for (const table of [state.rows, state.attributes, state.provenance]) table.delete(key);
      state.links = state.links.filter((link) => !touches(keys, link));
    },
    setAttributes: (role, attributes) => void state.attributes.set(role, attributes),
    hasLink: (collection, role) => state.links.some((link) => link.collection === collection && link.role === role),
    linksOf: (keys) => state.links.filter((link) => touches(keys, link)),
    link(link) {
      state.links = [...state.links, link].sort((left, right) => left.position - right.position);
    },
    unlink(collection, role) {
      state.links = state.links.filter((link) => link.collection !== collection || link.role !== (role ?? link.role));
    },
    setProvenance: (item, provenance) => void state.provenance.set(item, provenance),
    marked: (marks) => marks.map((mark) => marked(mark).sort((left, right) => right - left)[0]),
    setSetting: (name, value) =>
      void (value === undefined ? state.settings.delete(name) : state.settings.set(name, value)),
    appendLog: (entry) => void state.log.set(++state.lastPosition, entry),
    rewriteLog(position, texts) {
      const entry = state.log.get(position);
      if (entry) state.log.set(position, { keys: entry.keys, ...texts });
    },
    cutLog(through) {
      for (const position of state.log.keys()) if (position <= through) state.log.delete(position);
    },
  };
}
