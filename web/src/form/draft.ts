// What has been typed, laid over the person as they are stored now. So a change by someone else shows at once, and only
// a field that both have changed is a conflict.
import { useState } from 'react';
import type { Person } from '../people/person';
import { type Section, type SectionType, sectionsOf, USER, type Values } from './sections';

interface Edit {
  readonly text: string;
  /** The stored value that the typist has seen. */
  readonly seen: string;
}

interface Edited {
  /** As it was at the last edit, in case it is removed elsewhere. */
  readonly section: Section;
  readonly edits: Readonly<Record<string, Edit>>;
  readonly isRemoved?: boolean;
}

export interface Draft {
  readonly user: Section;
  /** The roles to show, in order. */
  readonly roles: readonly Section[];
  readonly removed: readonly Section[];
  readonly hasChanges: boolean;
  readonly hasConflicts: boolean;
  textOf(section: Section, field: string): string;
  /** The values to send: those that differ from what is stored, or all of a section that is not stored. */
  changesOf(section: Section): Values;
  /** The stored value, if someone else has changed a field that was typed in. */
  conflictOf(section: Section, field: string): string | undefined;
  type(section: Section, field: string, text: string): void;
  resolve(section: Section, field: string, keep: 'mine' | 'theirs'): void;
  add(type: SectionType, name: string): void;
  remove(section: Section): void;
}

const BLANK_USER: Section = { id: USER, type: 'user', values: {}, placeholders: {} };
let sectionsAdded = 0;

/** With `isGone`, `person` is how they last stood, and all of it counts as new. */
export function useDraft(person: Person | undefined, isGone: boolean): Draft {
  const [edited, setEdited] = useState<ReadonlyMap<string, Edited>>(new Map());
  const unstored = (section: Section): Section => ({ ...section, stored: undefined });
  const live = person ? sectionsOf(person).map((each) => (isGone ? unstored(each) : each)) : [BLANK_USER];
  const others = [...edited.values()].filter(({ section }) => !live.some(({ id }) => id === section.id));
  const all = [...live, ...others.map(({ section }) => unstored(section))];
  const isRemoved = ({ id }: Section): boolean => edited.get(id)?.isRemoved === true;
  const [user = BLANK_USER, ...roles] = all.filter((each) => !isRemoved(each));
  const removed = all.filter((each) => isRemoved(each) && each.stored);

  const editsOf = ({ id }: Section): Edited['edits'] => edited.get(id)?.edits ?? {};
  const storedText = ({ values }: Section, field: string): string => values[field] ?? '';
  const typedFields = (section: Section): string[] =>
    Object.keys(editsOf(section)).filter((field) => editsOf(section)[field]?.text !== storedText(section, field));

  function update(section: Section, change: (edits: Edited['edits']) => Partial<Edited>): void {
    setEdited((before) => {
      const edits = before.get(section.id)?.edits ?? {};
      return new Map(before).set(section.id, { section, edits, ...change(edits) });
    });
  }

  function textOf(section: Section, field: string): string {
    return editsOf(section)[field]?.text ?? storedText(section, field);
  }

  function conflictOf(section: Section, field: string): string | undefined {
    const [edit, stored] = [editsOf(section)[field], storedText(section, field)];
    return edit && edit.seen !== stored && edit.text !== stored ? stored : undefined;
  }

  return {
    user,
    roles,
    removed,
    hasChanges: removed.length > 0 || [user, ...roles].some((each) => typedFields(each).length > 0),
    hasConflicts: [user, ...roles].some((each) =>
      typedFields(each).some((field) => conflictOf(each, field) !== undefined),
    ),
    textOf,
    conflictOf,
    changesOf(section) {
      const fields = section.stored ? typedFields(section) : Object.keys({ ...section.values, ...editsOf(section) });
      const entries = fields.map((field) => [field, textOf(section, field).trim()]);
      return Object.fromEntries(entries.filter(([, text]) => section.stored || text));
    },
    type(section, field, text) {
      const stored = storedText(section, field);
      update(section, ({ [field]: earlier, ...edits }) => ({
        edits: text === stored ? edits : { ...edits, [field]: { text, seen: earlier?.seen ?? stored } },
      }));
    },
    resolve(section, field, keep) {
      update(section, ({ [field]: mine, ...edits }) => ({
        edits: mine && keep === 'mine' ? { ...edits, [field]: { ...mine, seen: storedText(section, field) } } : edits,
      }));
    },
    add: (type, name) => update({ id: `new ${++sectionsAdded}`, type, values: { name }, placeholders: {} }, () => ({})),
    remove: (section) => update(section, () => ({ isRemoved: true })),
  };
}
