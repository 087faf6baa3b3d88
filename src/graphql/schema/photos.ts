import type { OperationResult, SetPhotoInput } from '../../directory/index.js';
import { limits } from '../../model/limits.js';
import type { Output, SchemaRefs } from './builder.js';

export function definePhotos(refs: SchemaRefs, payload: Output<OperationResult>): void {
  const { builder, catalog } = refs;
  builder.objectField(refs.of(catalog.user).object, 'photoUrl', (t) =>
    t.string({
      description:
        'For an `<img>`. It needs no credentials, and stops working when the photo goes. An http(s) URL in the attribute `photo` is passed on. Null without a photo.',
      nullable: true,
      resolve: (user, _, { directory, endpointUrl }) => directory.photos.urlOf(user, endpointUrl),
    }),
  );

  const input = refs.defineInput<SetPhotoInput>('SetPhotoInput', "A user's new photo, or none.", (t) => ({
    user: t.field({ type: refs.itemRef, required: true, description: 'Whose photo it is.' }),
    base64: t.string({
      description: `A JPEG, PNG, WebP or GIF of up to ${limits.photoBytes / 2 ** 20} MiB, as base64 or a \`data:\` URI. Leave it out to remove the photo.`,
    }),
    ifVersion: t.int({ description: 'Refuse with `VERSION_CONFLICT` unless the user is at this version.' }),
  }));
  builder.mutationField('setPhoto', (t) =>
    t.field({
      type: payload,
      description: "Sets or removes a user's photo, which is stored as the attribute `photo`.",
      nullable: true,
      args: { input: t.arg({ type: input, required: true, description: 'What to write.' }) },
      resolve: (_, { input }, { directory }) => directory.setPhoto(input),
    }),
  );
}
