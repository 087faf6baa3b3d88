import { apply } from '../api/apply';
import { perform } from '../shell/notices';
import type { Option } from '../widgets/picker';

export function addMember(group: Option, member: Option): Promise<void> {
  return perform(`Added ${member.text} to ${group.text}`, () =>
    apply({ addRole: { to: { id: group.id }, role: { link: { id: member.id } } } }),
  );
}

export function removeMember(group: Option, member: Option): Promise<void> {
  return perform(`Removed ${member.text} from ${group.text}`, () =>
    apply({ removeRole: { collection: { id: group.id }, id: member.id } }),
  );
}
