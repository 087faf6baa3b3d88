// Who reports to whom. A user stores only their manager, so moving a department writes one row.

import { type Item, type Key, targetOf } from '../../model/item/item.js';
import { both, isAmong } from '../../model/query/condition.js';
import { isActive, statusCondition, type UserStatus } from '../../model/roles/status.js';
import { user } from '../../model/roles/user.js';
import { compareText } from '../../model/text.js';
import type { Entry, Place, Selection } from '../../store/repository.js';
import type { Loader } from './loader.js';
import { type PageBounds, type PageSource, storedList } from './page.js';
import { pagesAfter } from './scan.js';

/** The users above this one, nearest first. */
export async function managersOf(loader: Loader, person: Item): Promise<Item[]> {
  // Writes refuse a circle, but two reads may fall on either side of one, and a backup may have been edited.
  const chain = new Map<Key, Item>([[person.key, person]]);
  for (let key = targetOf(person, 'manager'); key !== undefined && !chain.has(key); ) {
    const manager = await loader.item(key);
    if (!manager) break;
    chain.set(key, manager);
    key = targetOf(manager, 'manager');
  }
  return [...chain.values()].slice(1);
}

/** Everyone whom one of these users manages directly, active or not. */
export async function* reportsOf(loader: Loader, managers: readonly Item[]): AsyncGenerator<Item[]> {
  if (managers.length === 0) return;
  const source = storedList(loader, managedBy(managers), [], 'ADDED');
  for await (const page of pagesAfter(undefined, (after, limit) => source.list({ after }, limit)))
    yield page.map(({ item }) => item);
}

export function directReports(loader: Loader, manager: Item, status?: UserStatus): PageSource {
  const selection = managedBy([manager]);
  return storedList(loader, { ...selection, where: both(selection.where, statusCondition(status)) }, [], 'ADDED');
}

/**
 * The active users below a manager, each followed by their own reports. In that order a page reads only the branches
 * that it shows. A place is the path of keys from the manager down, so it stays valid when its user goes.
 */
export function allReports(loader: Loader, manager: Item): PageSource {
  return {
    order: 'CHART',
    async list(bounds, limit) {
      const entries: Entry[] = [];
      for await (const entry of walk(loader, [manager], '', bounds, limit)) {
        const [end, direction] = bounds.backward ? [bounds.after, -1] : [bounds.before, 1];
        if (end && direction * comparePlaces(entry.place, end) >= 0) break;
        if (isActive(entry.item) && entries.push(entry) >= limit) break;
      }
      return entries;
    },
    async count() {
      const seen = new Set([manager.key]);
      let count = 0;
      for (const pending = [[manager]]; pending.length > 0; ) {
        for await (const page of reportsOf(loader, pending.pop() ?? [])) {
          const reports = page.filter(({ key }) => !seen.has(key));
          for (const { key } of reports) seen.add(key);
          count += reports.filter(isActive).length;
          pending.push(reports);
        }
      }
      return count;
    },
  };
}

function managedBy(managers: readonly Item[]): Selection {
  const ids = managers.map(({ id }) => id);
  return { scope: 'type', type: user.type, where: isAmong('manager', ids) };
}

/** The width of a key in a path, in base 36. Equal widths make paths sort as their keys do. */
const KEY_WIDTH = 8;

/** Walks the users below the last of `line`, whose path is `path`, from the cursor at which the page starts. */
async function* walk(
  loader: Loader,
  line: readonly Item[],
  path: string,
  bounds: PageBounds,
  limit: number,
): AsyncGenerator<Entry> {
  const { backward } = bounds;
  const direction = backward ? -1 : 1;
  const start = backward ? bounds.before : bounds.after;
  const step = start?.text.startsWith(path) ? start.text.slice(path.length, path.length + KEY_WIDTH) : undefined;
  // All that is below the cursor's own user comes after it.
  if (step === '' && backward) return;
  const siblings = storedList(loader, managedBy(line.slice(-1)), [], 'ADDED');
  let from = step ? { text: '', number: (Number.parseInt(step, 36) || 0) - direction } : undefined;
  for (;;) {
    const page = await siblings.list(backward ? { before: from, backward } : { after: from }, limit);
    const reports = page.map(({ item }) => item).filter(({ key }) => !line.some((above) => above.key === key));
    // Most people manage nobody, and one read tells that of a whole team.
    const below = reports.length > 0 ? await storedList(loader, managedBy(reports), [], 'ADDED').list({}, 1) : [];
    for (const item of reports) {
      const place = { text: path + item.key.toString(36).padStart(KEY_WIDTH, '0'), number: 0 };
      const own = !start || direction * comparePlaces(place, start) > 0 ? [{ item, place }] : [];
      if (!backward) yield* own;
      if (below.length > 0) yield* walk(loader, [...line, item], place.text, bounds, limit);
      if (backward) yield* own;
    }
    if (page.length < limit) return;
    from = page.at(-1)?.place;
  }
}

function comparePlaces(left: Place, right: Place): number {
  return compareText(left.text, right.text) || left.number - right.number;
}
