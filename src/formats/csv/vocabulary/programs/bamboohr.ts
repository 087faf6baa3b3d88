import type { Program } from '../types.js';

/** BambooHR's reports. Its `Employment Status` is full-time or part-time, and `Status` says who has left. */
export const bambooHr: Program = {
  mark: /^(?:eeid|supervisoreid|workext|workphoneext)$/,
  ownHeaders: {
    attribute: 'Employment Status, Work phone + ext., Work Ext.',
  },
};
