import { countryCode, countryName } from '../person/countries.js';
import { postalLabel } from '../person/postal-label.js';
import { FieldFault, list, text } from './fields.js';
import { createRoleType } from './role-type.js';

export const location = createRoleType({
  type: 'location',
  description: 'A place where someone can be reached: a postal address, phone numbers, or both.',
  collection: { type: 'whereabouts', name: 'locations' },
  fields: {
    organization: text('The company or institution at this place.', { indexed: true, search: 'words' }),
    street: text('Street and number. It may have several lines.'),
    postalCode: text('The postal code of the street address.', { indexed: true }),
    poBox: text('The post office box, as it is written on an envelope.'),
    poBoxPostalCode: text('The postal code of the post office box.'),
    city: text('The city, town or village.', { indexed: true, search: 'words' }),
    state: text('The state, province or region.'),
    country: text('The name of the country. Default: the English name for the country code.'),
    countryCode: text('ISO 3166-1 alpha-2, in capitals. Default: the code of the country, if it is recognised.', {
      indexed: true,
      check: checkCountryCode,
    }),
    phones: list('Phone numbers, as typed.', { search: 'digits' }),
    faxes: list('Fax numbers, as typed.', { search: 'digits' }),
  },
  defaultName: (given) => given.organization,
  derive: ({ given }) => ({
    country: given.countryCode && countryName(given.countryCode),
    countryCode: given.country ? countryCode(given.country) : undefined,
  }),
  computed: {
    fullAddress: {
      description: "The lines of a postal label, in the country's order. Null without a city, or a street or PO box.",
      type: 'String',
      compute: postalLabel,
    },
  },
});

/** Whether these given fields of a location are nothing but phone and fax numbers. */
export function hasOnlyNumbers(given: object): boolean {
  const fields = Object.keys(given);
  return fields.length > 0 && fields.every((field) => field === 'phones' || field === 'faxes');
}

function checkCountryCode(typed: string): string {
  const code = typed.trim().toUpperCase();
  if (countryName(code) === undefined) throw new FieldFault('give a two-letter ISO 3166-1 code, such as NL or GB');
  return code;
}
