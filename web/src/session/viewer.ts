import { createContext, useContext } from 'react';
import { graphql } from '../api/documents';
import type { SignedInQuery } from '../generated/graphql';

export const SignedIn = graphql(`
  query SignedIn { viewer { name scope isMaintainer user { ...PersonCard } } }
`);

export type Viewer = SignedInQuery['viewer'];

export const ViewerContext = createContext<Viewer>({ name: null, scope: 'READ', isMaintainer: false, user: null });

export function useViewer(): Viewer & { readonly maintains: boolean } {
  const viewer = useContext(ViewerContext);
  return { ...viewer, maintains: viewer.isMaintainer && viewer.scope !== 'READ' };
}

export function rightsOf({ scope, isMaintainer }: Viewer): string {
  if (scope === 'ADMIN') return 'Admin';
  if (scope === 'READ') return 'Read only';
  return isMaintainer ? 'Maintainer' : 'Staff';
}
