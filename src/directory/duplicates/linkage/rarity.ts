import { getOrAdd } from '../../../model/get-or-add.js';
import { agrees, type Finding } from '../compare/findings.js';
import { type Profile, termsOf } from '../compare/profile.js';
import { FIELD_PRIORS } from './priors.js';
import { forEachInSlices, type Sliced } from './sliced.js';

/** A finding, with the chance that two strangers would give it (Fellegi and Sunter's u). */
export interface Evidence {
  readonly finding: Finding;
  readonly byChance: number;
}

/** Three Johns among twenty people do not make one in seven a John, so frequencies are taken as if among this many more. */
const UNSEEN_PEOPLE = 300;
/** One name in about fifteen begins with a given letter. */
const SAME_INITIAL = 1 / 15;
/** A name that others have too is far likelier to be meant than to be one of the many possible slips of another. */
const SLIPS_OF_NAME = 30;
/** The varieties of the parts that some findings rest on: the years of birth, and the domains of email addresses. */
const BIRTH_YEARS = 60;
const DOMAINS = 1000;

/** Sets how many people hold each term. The users of one `person` count once. */
export function* countHolders(profiles: readonly Profile[]): Sliced<void> {
  const duplicates = new Map<number, Profile[]>();
  yield* forEachInSlices(profiles, (profile) => {
    for (const term of termsOf(profile)) term.holders = 0;
    if (profile.person !== profile.key) getOrAdd(duplicates, profile.person, () => []).push(profile);
  });
  yield* forEachInSlices(profiles, (profile) => {
    if (profile.person !== profile.key) return;
    const terms = termsOf(profile).concat(duplicates.get(profile.key)?.flatMap(termsOf) ?? []);
    for (const term of new Set(terms)) term.holders++;
  });
}

/**
 * How likely each finding is between strangers, in a directory of `size`. The pair's own values are left out of the
 * frequencies, where they count once if they are taken for one person, and else twice.
 */
export function evidenceOf(findings: readonly Finding[], isOnePerson: boolean, size: number): Evidence[] {
  const othersWith = ({ left, right }: Finding): number => {
    const own = left === right && !isOnePerson ? 2 : 1;
    return Math.max(0, (left?.holders ?? 0) - own, (right?.holders ?? 0) - own);
  };
  const evidence: Evidence[] = [];
  const shared: Finding[] = [];
  for (const finding of findings) {
    if (!agrees(finding)) evidence.push({ finding, byChance: 1 });
    else if (FIELD_PRIORS[finding.field].isShared) shared.push(finding);
    else evidence.push({ finding, byChance: personalChance(finding, othersWith(finding), size) });
  }
  // Those who share an office also share its city and switchboard. So each shared value, from the commonest to the
  // rarest, is only as rare as it is among the holders of the one before.
  let among = size + UNSEEN_PEOPLE;
  for (const finding of shared.sort((left, right) => othersWith(right) - othersWith(left))) {
    const others = othersWith(finding);
    const isOnDomain = finding.field === 'email' && finding.level !== 'same' && finding.level !== 'username';
    const variety = isOnDomain ? DOMAINS : FIELD_PRIORS[finding.field].variety;
    // Within a city or a firm there is far less variety than in the world.
    const unseen = 1 / (among + (among > size ? variety : Math.sqrt(variety)));
    evidence.push({ finding, byChance: Math.min(1, finding.looseness * (others / among + unseen)) });
    among = Math.min(among, finding.looseness * (others + 1) + 1);
  }
  return evidence;
}

function personalChance({ field, level, left, right, looseness }: Finding, others: number, size: number): number {
  const { variety } = FIELD_PRIORS[field];
  if (!left || !right) return 1 / variety;
  if (level === 'initial') return SAME_INITIAL;
  const seen = size + UNSEEN_PEOPLE;
  if (field === 'birth')
    return Math.min(
      1,
      looseness * (others / seen + (level === 'same' ? 1 / variety : UNSEEN_PEOPLE / BIRTH_YEARS / seen)),
    );
  const frequency = others / seen + 1 / (size + variety);
  const rarer = level === 'slip' || level === 'similar' ? Math.min(left.holders, right.holders) - 1 : 0;
  return Math.min(1, Math.max(looseness * frequency, (SLIPS_OF_NAME * rarer) / seen));
}
