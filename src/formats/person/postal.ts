/** The fields of a location that make up its postal address. */
export const POSTAL_FIELDS: readonly string[] = [
  'street',
  'postalCode',
  'poBox',
  'poBoxPostalCode',
  'city',
  'state',
  'country',
  'countryCode',
];
