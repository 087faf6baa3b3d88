import type { Program } from '../types.js';

/** Mailchimp's export of an audience. `CC` and `REGION` are where a mail was opened, and `STATUS` is of the subscription. */
export const mailchimp: Program = {
  mark: /^(?:memberrating|optintime|leid|euid)$/,
  ownHeaders: {
    attribute: 'CC, REGION, STATUS',
  },
};
