import { type ReactNode, useState } from 'react';
import { apply } from '../api/apply';
import { codeOf } from '../api/errors';
import { useTask } from '../api/hooks';
import type { GroupDetailsFragment, Step } from '../generated/graphql';
import { findPeople } from '../people/person-card';
import { useViewer } from '../session/viewer';
import { announce } from '../shell/notices';
import { mayLeave, replaceRoute, useLeaveGuard } from '../shell/route';
import { Button, Checkbox, Failure, Field, Form } from '../widgets/controls';
import { Dialog } from '../widgets/dialog';
import { Chip, type Option, Picker } from '../widgets/picker';
import { findGroups, pathOf } from './group-link';

interface Values {
  readonly name: string;
  readonly description: string;
  readonly private: boolean;
  readonly owners: readonly Option[];
  readonly parent: Option | undefined;
}

function valuesOf(group: GroupDetailsFragment | undefined): Values {
  const parent = group?.parent?.path.length ? group.parent : undefined;
  return {
    name: group?.name ?? '',
    description: group?.description ?? '',
    private: group?.private ?? false,
    owners: group?.owners.map(({ id, fullName }) => ({ id, text: fullName })) ?? [],
    parent: parent && { id: parent.id, text: pathOf(parent) },
  };
}

function stepsOf(group: GroupDetailsFragment | undefined, changes: Partial<Values>): Step[] {
  const { name, description, owners, parent } = changes;
  const to = parent ? { id: parent.id } : { path: [] };
  const fields = {
    name: name?.trim(),
    description: description === undefined ? undefined : description.trim() || null,
    private: changes.private,
    owners: owners?.map(({ id }) => ({ id })),
  };
  if (!group) return [{ addCollection: { ...fields, type: 'people', to } }];
  const item = { id: group.id };
  return [
    { updateCollection: { ...fields, collection: item, ifVersion: group.version } },
    ...('parent' in changes ? [{ moveItem: { item, to } }] : []),
  ];
}

interface GroupFormProps {
  /** As it was when the form opened. Undefined for a new one. */
  group?: GroupDetailsFragment;
  /** As it is now. Null if it has been deleted. */
  latest?: GroupDetailsFragment | null;
  onClose(): void;
}

export function GroupForm({ group, latest, onClose }: GroupFormProps): ReactNode {
  const { maintains } = useViewer();
  const task = useTask();
  const [changes, setChanges] = useState<Partial<Values>>({});
  const [opened, stored] = [valuesOf(group), valuesOf(latest ?? group)];
  const values = { ...stored, ...changes };
  const change = (more: Partial<Values>): void => setChanges({ ...changes, ...more });
  const cancel = (): void => void (mayLeave() && onClose());
  useLeaveGuard(Object.keys(changes).length > 0, task.isBusy);

  function theirs(field: keyof Values, shown: string): ReactNode {
    const isChanged =
      !task.isBusy && field in changes && JSON.stringify(opened[field]) !== JSON.stringify(stored[field]);
    return (
      isChanged && (
        <p className="conflict" role="status">
          Someone else changed this to “{shown}”. Saving replaces that.
        </p>
      )
    );
  }

  async function save(): Promise<void> {
    const name = values.name.trim();
    if (!name) throw new Error('Give the group a name.');
    const applied = await apply(...stepsOf(latest ?? group, changes)).catch((error) => {
      if (codeOf(error) === 'NAME_TAKEN')
        throw new Error(`There is already a group called “${name}” there. Pick another name.`);
      if (codeOf(error) === 'VERSION_CONFLICT')
        throw new Error('Someone else changed this group meanwhile. Check the form, and save again.');
      throw error;
    });
    announce(`${group ? 'Saved' : 'Made'} the group ${name}`, applied);
    onClose();
    if (!group) replaceRoute({ group: applied.id });
  }

  const { owners, parent } = values;
  return (
    <Dialog title={group ? `Edit ${group.name}` : 'New group'} onCancel={cancel}>
      <Form task={task} onSubmit={save}>
        {latest === null && <p role="alert">Someone else has deleted this group.</p>}
        {maintains && (
          <Field label="Name" value={values.name} onChange={(name) => change({ name })}>
            {theirs('name', stored.name)}
          </Field>
        )}
        <Field
          label="Description"
          isMultiline
          value={values.description}
          onChange={(description) => change({ description })}
        >
          {theirs('description', stored.description)}
        </Field>
        {maintains && (
          <>
            <div className="chips">
              {group?.itemType !== 'email' && (
                <Picker label="Inside the group" find={findGroups} onPick={(picked) => change({ parent: picked })} />
              )}
              {parent && (
                <Chip removeLabel={`Take out of ${parent.text}`} onRemove={() => change({ parent: undefined })}>
                  {parent.text}
                </Chip>
              )}
              {theirs('parent', stored.parent?.text ?? 'none')}
            </div>
            <div className="chips">
              <Picker
                label="Owners"
                find={findPeople}
                onPick={(picked) => change({ owners: [...owners.filter(({ id }) => id !== picked.id), picked] })}
              />
              {owners.map((owner) => (
                <Chip
                  key={owner.id}
                  removeLabel={`Remove the owner ${owner.text}`}
                  onRemove={() => change({ owners: owners.filter((each) => each !== owner) })}
                >
                  {owner.text}
                </Chip>
              ))}
              {theirs('owners', stored.owners.map(({ text }) => text).join(', '))}
            </div>
            <Checkbox checked={values.private} onChange={(checked) => change({ private: checked })}>
              Private: under an access policy, only members, owners and maintainers see it
            </Checkbox>
          </>
        )}
        <Failure error={task.error} />
        <footer>
          <Button isBusy={task.isBusy} onClick={cancel}>
            Cancel
          </Button>
          <Button type="submit" kind="primary" isBusy={task.isBusy}>
            {task.isBusy ? 'Saving…' : 'Save'}
          </Button>
        </footer>
      </Form>
    </Dialog>
  );
}
