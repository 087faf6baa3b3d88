import { badInput, quote } from '../../../model/errors.js';

/** The options that make a file a version of one list. docs/sync.md explains them. */
export interface SourceOptions {
  readonly source?: string;
  readonly authoritative?: boolean;
  readonly missing?: 'report' | 'deactivate' | 'remove';
  /** A count, such as `25`, or a share, such as `10%`. */
  readonly maxMissing?: string;
  readonly restoreErased?: boolean;
}

export interface SourceSettings extends Required<Omit<SourceOptions, 'maxMissing'>> {
  /** How many may be missing, of so many people. */
  mostMissing(people: number): number;
}

const SOURCE_NAME = /^[\p{L}\p{N}][\p{L}\p{M}\p{N} ._-]{0,63}$/u;
const DEFAULT_SHARE = 0.1;
const DEFAULT_FLOOR = 5;

/** Undefined for an import without a source. */
export function checkSourceOptions(options: SourceOptions): SourceSettings | undefined {
  const { source, authoritative = false, missing = 'report', maxMissing, restoreErased = false } = options;
  if (source !== undefined)
    return { source: checkName(source), authoritative, missing, restoreErased, mostMissing: limitOf(maxMissing) };
  if (!authoritative && missing === 'report' && maxMissing === undefined && !restoreErased) return undefined;
  throw badInput(
    '--authoritative, --missing, --max-missing and --restore-erased need a source. Name one, as in --source hr.',
  );
}

function checkName(typed: string): string {
  const name = typed.normalize('NFC').trim();
  const attempt = `Cannot call a source ${quote(typed)}`;
  if (name.toLowerCase() === 'scim') throw badInput(`${attempt}: that name is for SCIM's people. Pick another.`);
  if (SOURCE_NAME.test(name)) return name;
  throw badInput(`${attempt}. Give up to 64 letters, digits, blanks, dots, hyphens or underscores, such as hr.`);
}

function limitOf(typed: string | undefined): SourceSettings['mostMissing'] {
  if (typed === undefined) return (people) => Math.max(DEFAULT_FLOOR, Math.floor(people * DEFAULT_SHARE));
  const [, count, percent] = /^(?:(\d+)|(\d+(?:[.,]\d+)?) ?%)$/.exec(typed.trim()) ?? [];
  if (count !== undefined) return () => Number(count);
  const share = Number(percent?.replace(',', '.'));
  if (share <= 100) return (people) => Math.floor((people * share) / 100);
  throw badInput(`Cannot use ${quote(typed)} for --max-missing. Give a count, such as 25, or a share, such as 10%.`);
}
