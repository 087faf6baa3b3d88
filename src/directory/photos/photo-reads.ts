import { type Item, textOf } from '../../model/item/item.js';
import { isExternal, PHOTO_ATTRIBUTE, PHOTO_MARK, type Photo, photoIn } from '../../model/person/photo.js';
import type { ItemReads } from '../read/items.js';
import type { PhotoTokens } from './photo-tokens.js';

/** A photo is served at the API's own URL, so that it is reachable through any proxy or mount path that the API is. */
export const PHOTO_PARAMETER = 'photo';

const USUAL_ENDPOINT = '/graphql';

/** The photos that one caller sees. Each method takes a user as the caller's view returned them. */
export class PhotoReads {
  constructor(
    private readonly items: ItemReads,
    private readonly tokens: PhotoTokens,
    private readonly publicUrl: string | undefined,
  ) {}

  /** Reads nothing. `endpoint` is the URL at which the caller reached the API, if they came by HTTP. */
  urlOf(user: Item, endpoint?: () => string | undefined): string | undefined {
    const mark = textOf(user, PHOTO_MARK);
    if (mark === undefined || isExternal(mark)) return mark;
    return `${this.publicUrl ?? endpoint?.() ?? USUAL_ENDPOINT}?${PHOTO_PARAMETER}=${this.tokens.tokenOf(user, mark)}`;
  }

  async imageOf(user: Item): Promise<Photo | undefined> {
    if (textOf(user, PHOTO_MARK) === undefined) return undefined;
    const attributes = await this.items.attributesOf(user);
    return photoIn(attributes.find(({ key }) => key === PHOTO_ATTRIBUTE)?.values ?? []);
  }
}
