import { type ReactNode, useState } from 'react';
import { read } from '../api/client';
import { graphql } from '../api/documents';
import { API_URL } from '../api/settings';
import type { PersonCardFragment } from '../generated/graphql';
import type { Option } from '../widgets/picker';

graphql(`fragment PersonCard on User { id fullName jobTitle department photoUrl }`);

const FindPeople = graphql(`
  query FindPeople($search: String!) {
    users(search: $search, orderBy: RELEVANCE, first: 6) { nodes { ...PersonCard emails { id address } } }
  }
`);

export async function findPeople(search: string, signal: AbortSignal): Promise<Option[]> {
  const { users } = await read(FindPeople, { search }, signal);
  return users.nodes.map((user) => ({
    id: user.id,
    text: user.fullName,
    detail: jobOf(user) || user.emails[0]?.address,
  }));
}

export async function findEmails(search: string, signal: AbortSignal): Promise<Option[]> {
  const { users } = await read(FindPeople, { search }, signal);
  return users.nodes.flatMap(({ fullName, emails }) =>
    emails.map(({ id, address }) => ({ id, text: address, detail: fullName })),
  );
}

export function jobOf({ jobTitle, department }: PersonCardFragment): string {
  return [jobTitle, department].filter(Boolean).join(' · ');
}

/** Undefined for a photo on another site, which would see who looks at whom. */
export function ownPhotoUrl(photoUrl: string | null | undefined): string | undefined {
  const query = /\?photo=[\w.-]+$/.exec(photoUrl ?? '')?.[0];
  return query && API_URL + query;
}

export function Avatar({ fullName, source }: { fullName: string; source: string | undefined }): ReactNode {
  const [broken, setBroken] = useState<string>();
  if (source && source !== broken)
    return <img className="avatar" src={source} alt="" loading="lazy" onError={() => setBroken(source)} />;
  const letters = fullName.match(/(?<=^|\s)\p{L}/gu) ?? [];
  const hue = [...fullName].reduce((sum, char) => (sum * 31 + char.charCodeAt(0)) % 360, 0);
  return (
    <span className="avatar" style={{ color: `oklch(0.55 0.14 ${hue})` }} aria-hidden="true">
      <span>{letters.filter((_, index) => index === 0 || index === letters.length - 1)}</span>
    </span>
  );
}

interface PersonLinkProps {
  person: PersonCardFragment;
  href: string;
  /** Default: their job. */
  detail?: string;
  isCurrent?: boolean;
  tabIndex?: number;
}

export function PersonLink({ person, detail = jobOf(person), isCurrent, ...link }: PersonLinkProps): ReactNode {
  return (
    <a className="person" aria-current={isCurrent} {...link}>
      <Avatar fullName={person.fullName} source={ownPhotoUrl(person.photoUrl)} />
      <span>
        <strong>{person.fullName}</strong> <small>{detail}</small>
      </span>
    </a>
  );
}
