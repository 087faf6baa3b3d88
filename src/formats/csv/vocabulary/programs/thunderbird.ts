import type { Program } from '../types.js';

/** The address book's export. */
export const thunderbird: Program = {
  mark: /^primaryemail$/,
  origin: 'thunderbird',
  headers: {
    'attribute:url': 'Web Page 1, Web Page 2',
  },
};
