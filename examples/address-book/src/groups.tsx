import type { ReactNode } from 'react';
import { apply } from './apply';
import type { OverviewQuery } from './generated/graphql';
import { useReport } from './notices';
import { hrefOf } from './route';

export type Group = OverviewQuery['groups']['nodes'][number];

export function Groups({ groups, current }: { groups: Group[]; current?: string }): ReactNode {
  const report = useReport();

  function create(form: FormData): void {
    const name = String(form.get('name'));
    report(apply(`Added ${name}.`, [{ addCollection: { type: 'people', name } }]));
  }

  return (
    <nav aria-label="Groups">
      <a href="#everyone" aria-current={!current}>
        Everyone
      </a>
      {groups.map(({ id, name, path }) => (
        <a key={id} href={hrefOf({ group: id })} aria-current={id === current} data-nested={path.length > 1}>
          {name}
        </a>
      ))}
      <form className="writes" action={create}>
        <input
          className="new-group"
          name="name"
          aria-label="New group"
          placeholder="+ New group"
          autoComplete="off"
          required
        />
      </form>
    </nav>
  );
}
