import type { Program } from '../types.js';

/** HubSpot's export of contacts. */
export const hubSpot: Program = {
  mark: /^(?:contactowner|lifecyclestage|associatedcompany|marketingcontactstatus|recordidcontact|leadstatus)$/,
  groupSeparator: ';',
  ownHeaders: {
    id: 'Record ID, Record ID - Contact',
    company: 'Associated Company',
    attribute: 'Status, Country/Region Code',
  },
};
