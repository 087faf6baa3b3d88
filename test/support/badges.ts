import { defineRoleType, field } from '../../src/model/own-types/define.js';
import { Catalog } from '../../src/model/roles/catalog.js';

/** A role type for tests, with some parts of its definition replaced. */
export const badge = (changes = {}) =>
  defineRoleType({
    type: 'badge',
    description: 'A door pass.',
    collection: { type: 'wallet', name: 'badges' },
    fields: { serial: field.text('Its number.') },
    ...changes,
  });

/** Options for `open`. */
export const withBadge = (changes) => ({ catalog: new Catalog([badge(changes)]) });
