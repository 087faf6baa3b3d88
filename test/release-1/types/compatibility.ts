// Plain assignability is not enough. It lets an optional field go, compares a method's parameters loosely, and refuses a
// union that has gained a member. Each type here gives the paths that are broken, and `never` if there are none.

type Callable = (...args: never) => unknown;
type Primitive = string | number | boolean | null | undefined;
type Sequence<Element> = readonly Element[] | AsyncIterable<Element> | Promise<Element>;
type ElementOf<Type> = Type extends Sequence<infer Element> ? Element : never;
type ValueAt<Type, Key> = Type extends unknown ? (Key extends keyof Type ? Type[Key] : never) : never;
type KeysOf<Type> = Type extends Primitive | Callable | Sequence<unknown> ? never : keyof Type & string;
type Unless<Holds, Fault> = [Holds] extends [true] ? never : Fault;
type Extends<Type, Other> = [Type] extends [Other] ? true : false;

/** Filters refer to themselves, so the comparison has to stop. */
type Deepest = 5;

/** Fails to compile unless `Faults` is `never`, and then the error lists them. */
export type None<Faults extends never> = Faults;

/** Of what a program passes in: each old value is still accepted, and each old field is still known. */
export type Refused<Old, Now, Path extends string = ''> =
  Unless<Extends<Old, Now>, `${Path} is tightened`> | UnknownFields<Old, Now, Path, []>;

type UnknownFields<Old, Now, Path extends string, Depth extends 0[]> = Depth['length'] extends Deepest
  ? never
  :
      | ([ElementOf<Old>] extends [never] ? never : UnknownFields<ElementOf<Old>, ElementOf<Now>, Path, Depth>)
      | {
          [Key in KeysOf<Old>]: Key extends KeysOf<Now>
            ? UnknownFields<ValueAt<Old, Key>, ValueAt<Now, Key>, `${Path}.${Key}`, [...Depth, 0]>
            : `${Path}.${Key} is gone`;
        }[KeysOf<Old>];

/**
 * Of what a program gets back: each old field is there, with its type, and is no more optional than it was. There may be
 * new fields, new types of item, and new members in a union of texts.
 */
export type Lost<Old, Now, Path extends string = '', Depth extends 0[] = []> = Depth['length'] extends Deepest
  ? never
  : unknown extends Old
    ? never
    :
        | Unless<Extends<Now, Widened<Old>>, `${Path} may be of another type, or missing`>
        | LostMember<NonNullable<Old>, NonNullable<Now>, Path, Depth>;

type Widened<Type> = Type extends string ? string : Type extends object ? object : Type;

type LostMember<Old, Now, Path extends string, Depth extends 0[]> = Old extends string | number | boolean
  ? Unless<Extends<Old, Now>, `${Path} lacks ${Old}`>
  : Old extends (...args: never) => infer Result
    ? Lost<Result, Now extends (...args: never) => infer Current ? Current : undefined, `${Path}()`, Depth>
    : Old extends Sequence<infer Element>
      ? LostElements<Element, Extract<Now, SequenceLike<Old>>, Path, Depth>
      : LostFields<Old, Counterpart<Old, Exclude<Now, Sequence<unknown>>>, Path, Depth>;

type LostElements<Element, Now, Path extends string, Depth extends 0[]> = [Now] extends [never]
  ? `${Path} is of another type`
  : Lost<Element, ElementOf<Now>, Path, Depth>;

type SequenceLike<Type> = Type extends unknown[]
  ? unknown[]
  : Type extends readonly unknown[]
    ? readonly unknown[]
    : Type extends Promise<unknown>
      ? Promise<unknown>
      : AsyncIterable<unknown>;

/** In a union of items, the member with the same `type`. */
type Counterpart<Old, Now> = Old extends { readonly type: infer Type }
  ? Now extends { readonly type: infer Current }
    ? [Type] extends [Current]
      ? Now
      : never
    : never
  : Now;

type LostFields<Old, Now, Path extends string, Depth extends 0[]> = [Now] extends [never]
  ? `${Path} is gone`
  : {
      [Key in keyof Old & string]: Key extends keyof Now
        ? Lost<Old[Key], Now[Key], `${Path}.${Key}`, [...Depth, 0]>
        : `${Path}.${Key} is gone`;
    }[keyof Old & string];

/** `Refused`, for the parameters of each of an object's methods. */
export type RefusedArguments<Old, Now> = {
  [Key in keyof Old & string]: Old[Key] extends (...args: infer Arguments) => unknown
    ? ValueAt<Now, Key> extends (...args: infer Current) => unknown
      ? // A later version may take more parameters, if they are optional.
        Refused<Arguments, Current, Key>
      : `${Key} is no method`
    : never;
}[keyof Old & string];
