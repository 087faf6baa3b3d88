import type { PhoneNumber } from '../../../directory/index.js';
import { location } from '../../../model/roles/location.js';
import { user } from '../../../model/roles/user.js';
import type { SchemaRefs } from '../builder.js';

export function definePhoneNumbers(refs: SchemaRefs): void {
  const phoneNumber = refs.defineObject<PhoneNumber>(
    'PhoneNumber',
    "One of the `phones` of a user's location.",
    (t) => ({
      label: t.string({
        description: "The location's name, such as `mobile`.",
        resolve: ({ location }) => location.name,
      }),
      number: t.exposeString('number', { description: 'The number as it was typed.' }),
      e164: t.string({
        description:
          "Such as `+442079460011`, without any extension. A national number is read in the location's country, else in the server's phone region. Null if that is unsure.",
        nullable: true,
        resolve: (number) => number.e164(),
      }),
      location: t.expose('location', { type: refs.of(location).object, description: 'The location that holds it.' }),
    }),
  );
  refs.builder.objectField(refs.of(user).object, 'phoneNumbers', (t) =>
    t.field({
      type: [phoneNumber],
      description: "The `phones` of all the user's locations, in the order of those.",
      resolve: (person, _, { directory }) => directory.phoneNumbersOf(person),
    }),
  );
}
