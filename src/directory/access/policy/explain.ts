import { type Item, isUser } from '../../../model/item/item.js';
import { showPath } from '../../../model/item/names.js';
import { isWritable } from '../../../model/roles/fields.js';
import type { Tree } from '../../read/tree.js';
import type { Rights } from '../rights.js';
import { subjectsOnPath } from './grants.js';
import { attributeSubject, fieldSubject, isMaintained, isPublic, type Subject } from './subjects.js';

/** What a caller may do with one value of a person, and why. */
export interface ExplainedValue {
  /** As a rule would match it, or the path of what is nested. */
  readonly value: string;
  readonly read: boolean;
  readonly write: boolean;
  readonly reason: string;
}

/** Explains each field of a person, each of their attributes, and all that they own. */
export async function explain(tree: Tree, rights: Rights, person: Item): Promise<ExplainedValue[]> {
  const { catalog, loader } = tree;
  const fields = Object.entries(catalog.of(person).fields).flatMap(([name, field]) => (isWritable(field) ? name : []));
  const keys = (await tree.attributesOf(person)).map(({ key }) => key);
  const subjects = new Set([...['name', ...fields, 'photo'].map(fieldSubject), ...keys.map(attributeSubject)]);
  const values = [...subjects].map((subject): [string, Subject[]] => [subject, [subject]]);
  async function addOwned(owner: Item, above: readonly Item[]): Promise<void> {
    const members =
      owner.kind === 'collection' ? await loader.list({ scope: 'members', order: 'ADDED' }, [owner.key]) : [];
    const roles = members.map(({ item }) => item).filter((role) => role.parent === owner.key && !isUser(role));
    for (const item of [...roles, ...(await tree.collections(owner.key))]) {
      const path = [...above, item];
      const needed = subjectsOnPath(catalog, path);
      const isHeld = needed.length === 1 && item.kind === 'role';
      if (needed.length > 0)
        values.push([isHeld ? `${item.type}:${item.name}` : showPath(path.map(({ name }) => name)), needed]);
      await addOwned(item, path);
    }
  }
  await addOwned(person, []);

  const grants = rights.isRestricted ? await rights.grantsOn(person) : undefined;
  return values.map(([value, needed]) => {
    const own = needed.at(-1) as Subject;
    if (!grants) {
      const isForAdmins = own === fieldSubject('subject') && rights.scope !== 'admin';
      const write = rights.mayWrite(person) && !isForAdmins && (rights.isMaintainer || !isMaintained(own));
      return { value, read: true, write, reason: rights.isMaintainer ? 'maintainer' : 'no policy' };
    }
    const hidden = needed.find((subject) => !grants.mayRead(subject));
    const rule = rights.policy?.ruleFor(hidden ?? own);
    const reasons = [
      ...(isPublic(own) ? ['everyone reads it'] : []),
      rule === undefined ? 'no rule' : `rules[${rule}]`,
      ...(isMaintained(own) ? ['only maintainers write it'] : []),
    ];
    return { value, read: !hidden, write: !hidden && grants.mayWrite(own), reason: reasons.join('; ') };
  });
}
