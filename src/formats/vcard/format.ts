import type { Format } from '../format.js';
import { CardReader } from './read/card-reader.js';

export const vcard: Format = {
  description: 'vCard files, in which each card starts with BEGIN:VCARD',
  recognises: (start) => /^[ \t]{0,80}BEGIN[ \t]?:[ \t]?VCARD[ \t]*$/im.test(start),
  open: (decoder, emit) => new CardReader(decoder, emit),
};
