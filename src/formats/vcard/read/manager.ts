import { MANAGER } from '../extras.js';
import { keyOfUid, mailtoAddress } from '../uris.js';
import { androidRow } from './android.js';
import { type Property, textOf } from './property.js';

/** vCard has no property for a manager, so Outlook, Evolution and KDE each have their own. */
const MANAGER_PROPERTY = /^x-(?:ms-manager|evolution-manager|kaddressbook-x-managersname)$/;
const MANAGER_LABEL = /^(?:_\$!<manager>!\$_|(?:x-)?(?:manager|supervisor))$/i;
const ANDROID_MANAGER = '7';

/** How the card names its person's manager. The property stays an attribute as well. */
export function managerOf(properties: readonly Property[]): string | undefined {
  const own = textOf(properties.find(({ name }) => name === MANAGER));
  const text = own || properties.map(managerIn).find(Boolean);
  return text && (mailtoAddress(text) ?? keyOfUid(text));
}

function managerIn(property: Property): string | undefined {
  const { name, label, parameters } = property;
  const relation = androidRow(property, 'relation');
  if (relation.type === ANDROID_MANAGER) return relation.value;
  if (name !== 'related' && name !== 'x-abrelatednames')
    return MANAGER_PROPERTY.test(name) ? textOf(property) : undefined;
  const labels = [
    label ?? '',
    ...parameters.flatMap((parameter) => (parameter.name === 'TYPE' ? parameter.value : [])),
  ];
  return labels.some((text) => MANAGER_LABEL.test(text)) ? textOf(property) : undefined;
}
