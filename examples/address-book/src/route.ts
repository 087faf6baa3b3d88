import { useSyncExternalStore } from 'react';

/** The ids of the chosen group and person. They live in the address, so links and the back button work. */
export interface Route {
  group?: string;
  person?: string;
}

function onHashChange(notify: () => void): () => void {
  addEventListener('hashchange', notify);
  return () => removeEventListener('hashchange', notify);
}

export function useRoute(): Route {
  return Object.fromEntries(new URLSearchParams(useSyncExternalStore(onHashChange, () => location.hash.slice(1))));
}

export function hrefOf({ group, person }: Route): string {
  return `#${new URLSearchParams({ ...(group && { group }), ...(person && { person }) })}`;
}

export function go(route: Route): void {
  location.hash = hrefOf(route);
  // The browser's own event comes later.
  dispatchEvent(new HashChangeEvent('hashchange'));
}
