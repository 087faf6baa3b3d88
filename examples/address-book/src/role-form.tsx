import { type ReactNode, type SubmitEvent, useRef, useState } from 'react';
import { apply } from './apply';
import { codeOf, messageOf } from './client';
import type { EditableFragment, ItemRef, RoleInput, RolePatch, Step } from './generated/graphql';
import { useReport } from './notices';
import { go, useRoute } from './route';

const LABELS = {
  user: {
    firstName: 'First name',
    surname: 'Surname',
    prefix: 'Prefix',
    nickname: 'Nickname',
    fullName: 'Full name',
    formalName: 'Formal name',
    dateOfBirth: 'Date of birth',
    language: 'Language',
  },
  email: { address: 'Address', phrase: 'Shown as', organization: 'Organization' },
  location: {
    organization: 'Organization',
    street: 'Street',
    postalCode: 'Postal code',
    city: 'City',
    state: 'State',
    country: 'Country',
    countryCode: 'Country code',
    phones: 'Phones',
  },
  system: { hostname: 'Host', username: 'Login', os: 'Operating system' },
};

export interface Subject {
  type: keyof typeof LABELS;
  collection: ItemRef;
  /** For a new role of a user, who may not have that collection yet. */
  owner?: ItemRef;
  /** Without it, the form makes a new one. */
  role?: EditableFragment & Record<string, unknown>;
}

/** One form serves every type, so it is the server that checks the fields against the type. */
const under = (type: string, fields: object): RoleInput & RolePatch => ({ [type]: fields }) as never;

const showModal = (dialog: HTMLDialogElement | null): void => dialog?.showModal();

export function RoleForm({ type, collection, owner, role, onClose }: Subject & { onClose: () => void }): ReactNode {
  const report = useReport();
  const route = useRoute();
  const form = useRef<HTMLFormElement>(null);
  const [busy, setBusy] = useState(false);
  const [error, setError] = useState<unknown>();
  const conflict = codeOf(error) === 'VERSION_CONFLICT';
  const noun = type === 'user' ? 'person' : type;
  // Closing it the browser's way gives the focus back.
  const close = (): void => form.current?.closest('dialog')?.close();

  async function run(text: string, steps: Step[]): Promise<void> {
    if (busy) return;
    setBusy(true);
    await apply(text, steps).then((done) => {
      report(done);
      close();
      if (type === 'user' && !role) go({ ...route, person: done.id });
    }, setError);
    setBusy(false);
  }

  function save(event: SubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    // Only what was typed is sent, so that derived values go on following their sources. Null clears a field.
    const inputs = event.currentTarget.querySelectorAll<HTMLInputElement | HTMLTextAreaElement>('[name]');
    const typed = [...inputs].filter(({ value, defaultValue }) => value !== defaultValue);
    const { name, ...fields } = Object.fromEntries(
      typed.map(({ name, value }) => [name, name === 'phones' ? value.split('\n').filter(Boolean) : value || null]),
    );
    if (!role) {
      const place = owner ? { to: owner, collection: type } : { to: collection };
      run(`Added ${name}.`, [{ addRole: { ...place, role: under(type, { name, ...fields }), replace: false } }]);
      return;
    }
    const { id, version } = role;
    run('Saved.', [
      { updateRole: { role: { id }, set: under(type, fields), ifVersion: conflict ? null : version } },
      ...(name ? [{ renameRole: { collection, id, newName: String(name) } }] : []),
    ]);
  }

  function remove({ id, name, version }: EditableFragment): void {
    run(`Removed ${name}.`, [{ removeRole: { collection, id, ifVersion: conflict ? null : version } }]);
  }

  return (
    <dialog ref={showModal} onClose={onClose} aria-labelledby="form-title">
      <form ref={form} onSubmit={save} autoComplete="off">
        <h2 id="form-title">
          {role ? 'Edit' : 'New'} {noun}
        </h2>
        <label>
          {type === 'user' ? 'User name' : 'Label'}
          <input name="name" defaultValue={role?.name} required pattern=".*\S.*" />
        </label>
        {Object.entries(LABELS[type]).map(([name, label]) => {
          const value = [role?.[name] ?? ''].flat().join('\n');
          const shown = role?.explicit.includes(name) ? { defaultValue: value } : { placeholder: value };
          // An input would drop the line breaks.
          const Field = name === 'phones' || value.includes('\n') ? 'textarea' : 'input';
          return (
            <label key={name} htmlFor={name}>
              {label}
              <Field id={name} name={name} {...shown} />
            </label>
          );
        })}
        {role && <small>Grey values are derived. They follow the other fields until you type your own.</small>}
        {error !== undefined && (
          <p role="alert">
            {conflict
              ? `Someone else changed this ${noun} while you were editing, so nothing was saved. Cancel to see their version, or save your changes over it.`
              : messageOf(error)}
          </p>
        )}
        <footer>
          {role && (
            <button type="button" className="danger" onClick={() => remove(role)}>
              Remove
            </button>
          )}
          <button type="button" onClick={close}>
            Cancel
          </button>
          <button type="submit" className="primary">
            {conflict ? 'Save anyway' : 'Save'}
          </button>
        </footer>
      </form>
    </dialog>
  );
}
