import { createContext, type ReactNode, useContext } from 'react';
import { useTask } from '../api/hooks';
import type { Person } from '../people/person';
import { Avatar, findPeople } from '../people/person-card';
import { labelOf } from '../people/values';
import { useViewer } from '../session/viewer';
import { Button, Failure, Field, type FieldProps } from '../widgets/controls';
import type { IconName } from '../widgets/icon';
import { Card } from '../widgets/layout';
import { Chip, Picker } from '../widgets/picker';
import type { Draft } from './draft';
import { faultOf } from './faults';
import { scaledPhoto } from './photo';
import { FIELDS, managerIn, mayEdit, type Phone, phonesAsText, phonesIn, type Section } from './sections';

interface FormState {
  readonly draft: Draft;
  /** Faults show once a save has been tried. */
  readonly showsFaults: boolean;
}

export const FormContext = createContext(undefined as unknown as FormState);

const LABELS = ['work', 'home', 'mobile', 'other'];

const PROPS: Readonly<Record<string, Partial<FieldProps>>> = {
  courtesy: { hint: 'Before the name, such as Dr.' },
  prefix: { hint: 'Such as “van der”' },
  titles: { hint: 'After the name, such as PhD' },
  fullName: { label: 'Shown name' },
  dateOfBirth: { hint: 'Such as 1990-02-28' },
  description: { isMultiline: true },
  street: { isMultiline: true },
  faxes: { isMultiline: true, label: 'Faxes, one a line' },
  address: { label: 'Email address', inputMode: 'email' },
};

/** Shows what someone else has stored in a field that was typed in. A save waits for the choice. */
function Conflict({
  section,
  field,
  describe = (text) => text,
}: {
  section: Section;
  field: string;
  describe?(text: string): string;
}): ReactNode {
  const { draft } = useContext(FormContext);
  const theirs = draft.conflictOf(section, field);
  if (theirs === undefined) return null;
  return (
    <div className="conflict" role="status">
      <p>{theirs ? `Someone else changed this to “${describe(theirs)}”.` : 'Someone else cleared this.'}</p>
      <Button onClick={() => draft.resolve(section, field, 'mine')}>Keep mine</Button>
      <Button onClick={() => draft.resolve(section, field, 'theirs')}>Use theirs</Button>
    </div>
  );
}

export function TextFields({ section, fields }: { section: Section; fields: readonly string[] }): ReactNode {
  const { draft, showsFaults } = useContext(FormContext);
  const nameProps =
    section.type === 'user'
      ? { label: 'User name', hint: section.stored ? undefined : 'Default: their name' }
      : { label: 'Label', suggestions: LABELS };
  return fields
    .filter((field) => mayEdit(section, field))
    .map((field) => (
      <Field
        key={field}
        label={labelOf(field)}
        value={draft.textOf(section, field)}
        placeholder={section.placeholders[field]}
        fault={showsFaults ? faultOf(draft, section, field) : undefined}
        onChange={(text) => draft.type(section, field, text)}
        {...(field === 'name' ? nameProps : PROPS[field])}
      >
        <Conflict section={section} field={field} />
      </Field>
    ));
}

export function PhotoField({ fullName }: { fullName: string }): ReactNode {
  const { draft } = useContext(FormContext);
  const task = useTask();
  const { user } = draft;
  const source = draft.textOf(user, 'photo');
  if (!mayEdit(user, 'photo')) return null;
  return (
    <div className="photo" data-wide="true">
      <Avatar fullName={fullName} source={source} />
      <label className="button file">
        Choose a photo
        <input
          type="file"
          accept="image/*"
          onChange={({ target }) => {
            const [file] = target.files ?? [];
            if (file) void task.run(async () => draft.type(user, 'photo', await scaledPhoto(file)));
            target.value = '';
          }}
        />
      </label>
      {source && (
        <Button kind="quiet" onClick={() => draft.type(user, 'photo', '')}>
          Remove the photo
        </Button>
      )}
      <Failure error={task.error} />
      <Conflict section={user} field="photo" describe={() => 'another photo'} />
    </div>
  );
}

export function ManagerField(): ReactNode {
  const { draft } = useContext(FormContext);
  const { user } = draft;
  const manager = managerIn(draft.textOf(user, 'manager'));
  if (!mayEdit(user, 'manager')) return null;
  return (
    <div className="field">
      {manager ? (
        <>
          <span className="label">Manager</span>
          <Chip removeLabel="Remove the manager" onRemove={() => draft.type(user, 'manager', '')}>
            {manager.text}
          </Chip>
        </>
      ) : (
        <Picker
          label="Manager"
          find={findPeople}
          onPick={({ id, text }) => draft.type(user, 'manager', JSON.stringify({ id, text }))}
        />
      )}
      <Conflict section={user} field="manager" describe={(text) => managerIn(text)?.text ?? ''} />
    </div>
  );
}

export function PhonesCard({ person }: { person: Person | undefined }): ReactNode {
  const { draft, showsFaults } = useContext(FormContext);
  const { user } = draft;
  const phones = phonesIn(draft.textOf(user, 'phoneNumbers'));
  if (!mayEdit(user, 'phoneNumbers')) return null;
  const set = (next: readonly Phone[]): void => draft.type(user, 'phoneNumbers', phonesAsText(next));
  // A shared office's numbers, and those that the policy keeps for maintainers.
  const isLocked = ({ label, number }: Phone): boolean =>
    person?.locations.some(
      (each) =>
        each.name === label &&
        each.phones.includes(number) &&
        (each.user?.id !== person.id || each.viewerCanEdit.length === 0),
    ) ?? false;
  const fault = showsFaults ? faultOf(draft, user, 'phoneNumbers') : undefined;
  return (
    <Card
      title="Phones"
      icon="phone"
      action={
        <Button kind="quiet" icon="plus" onClick={() => set([...phones, { label: 'mobile', number: '' }])}>
          Add a phone
        </Button>
      }
    >
      {phones.map(
        (phone, index) =>
          !isLocked(phone) && (
            // biome-ignore lint/suspicious/noArrayIndexKey: a phone has no id, and its text changes as it is typed
            <fieldset key={index} className="fields removable" aria-label={`Phone ${index + 1}`}>
              <Field
                label="Label"
                suggestions={LABELS}
                value={phone.label}
                onChange={(label) => set(phones.with(index, { ...phone, label }))}
              />
              <Field
                label="Number"
                type="tel"
                value={phone.number}
                fault={phone.number.trim() ? undefined : fault}
                onChange={(number) => set(phones.with(index, { ...phone, number }))}
              />
              <Button
                kind="quiet"
                icon="close"
                label={`Remove the phone ${phone.number}`}
                onClick={() => set(phones.toSpliced(index, 1))}
              />
            </fieldset>
          ),
      )}
      <Conflict
        section={user}
        field="phoneNumbers"
        describe={(text) =>
          phonesIn(text)
            .map(({ label, number }) => `${label} ${number}`)
            .join(', ')
        }
      />
    </Card>
  );
}

const ROLE_CARDS = {
  email: { title: 'Emails', icon: 'email', noun: 'email' },
  location: { title: 'Addresses', icon: 'location', noun: 'address' },
  system: { title: 'Accounts', icon: 'system', noun: 'account' },
} satisfies Record<string, { title: string; icon: IconName; noun: string }>;

export function RolesCard({ type, mayAdd }: { type: keyof typeof ROLE_CARDS; mayAdd: boolean }): ReactNode {
  const { draft } = useContext(FormContext);
  const { maintains } = useViewer();
  const { title, icon, noun } = ROLE_CARDS[type];
  const all = draft.roles.filter((each) => each.type === type);
  const editable = all.filter((each) => mayEdit(each, 'name'));
  if (!mayAdd && editable.length === 0) return null;

  function add(): void {
    const labels = [...(maintains ? ['work'] : []), 'home', 'other', `other ${all.length + 1}`];
    draft.add(type, labels.find((label) => all.every((each) => draft.textOf(each, 'name') !== label)) ?? '');
  }

  return (
    <Card
      title={title}
      icon={icon}
      action={
        mayAdd && (
          <Button kind="quiet" icon="plus" onClick={add}>
            Add an {noun}
          </Button>
        )
      }
    >
      {editable.map((section) => (
        <fieldset
          key={section.id}
          className="fields removable"
          aria-label={`${labelOf(noun)} ${draft.textOf(section, 'name')}`}
        >
          <TextFields section={section} fields={FIELDS[type]} />
          {section.isShared && (
            <small data-wide="true">This address is shared. A change shows for everyone who has it.</small>
          )}
          <Button
            kind="quiet"
            icon="close"
            label={`Remove the ${noun} ${draft.textOf(section, 'name')}`}
            onClick={() => draft.remove(section)}
          />
        </fieldset>
      ))}
    </Card>
  );
}
