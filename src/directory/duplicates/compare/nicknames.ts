import { getOrAdd } from '../../../model/get-or-add.js';

/**
 * Common given names in English, Dutch, German, Spanish and Russian, each with its short forms, folded. A short form
 * that merely begins the name, as Rob does Robert, needs no entry.
 */
const TABLE = `
abigail abby abbie gail; albert bert al; alexander sasha sandy xander sander lex alec; alexandra sasha sandra sandy lexi;
alfred fred alfie; amanda mandy; anastasia nastya stacy; andrew andy drew; angela angie; anne annie nancy; anna annie anya;
anthony tony; antonio toni tony; arthur artie; barbara babs barbie; benjamin benny benji; bernard bernie;
catherine cathy kate katie cate kitty; charles charlie chuck chas; charlotte lottie lotte charlie; christina tina chrissy;
christine tina chrissy; christopher kit topher; cornelis kees cees; cynthia cindy; daniel danny; david dave davy;
deborah debbie debby; dmitri dima; dolores lola; donald donnie; dorothy dot dottie dolly; edward ed eddie ted teddy ned;
ekaterina katya; eleanor ellie nora nell; elisabeth lisa liz lies els betty beth; enrique quique;
elizabeth liz lizzie beth betty betsy libby lisa; eugene gene; frances fran frankie; francis frank;
francisco paco pancho; frederick freddie fritz; friedrich fritz; gerald gerry jerry; gerardus gert geert;
guillermo memo; harold harry hal; heinrich heinz; helen nell; hendrik henk rik; henry harry hank hal; ignacio nacho;
isabella bella izzy; jacob jake jaap; jacqueline jackie; james jim jimmy jamie; jennifer jenny; jessica jessie;
johannes hans jan hannes; john jack johnny; jonathan jonny; jose pepe; joseph joe joey; josephine josie jo; judith judy;
katherine kate katie kathy kitty kay; kathleen kathy kate; kenneth kenny; lawrence larry; leonard len lenny;
manuel manolo manny; margaret maggie meg peggy marge greta; maria masha mia; mary molly polly; matthew matty;
michael mike mick mickey mikey; michelle shelly; mikhail misha; natalia natasha; nicholas nick nicky; nicole nikki;
nikolaus klaus; oliver ollie; patricia patty trish tricia; patrick paddy; philip pip; rebecca becky becca;
richard rick ricky dick richie; robert bob bobby robbie bert; ronald ronnie; samantha sammy; samuel sammy;
sarah sally sadie; stephen steve; susan sue susie; theodore ted teddy; theresa terry tess tessa; thomas tom tommy;
timothy timmy; victoria vicky tori; virginia ginny; vladimir volodya vova; walter wally; willem wim;
william bill billy willy liam; zachary zack zak`;

const NAMES_OF_NICKNAME = new Map<string, string[]>();
for (const entry of TABLE.split(';')) {
  const [name = '', ...nicknames] = entry.trim().split(' ');
  for (const nickname of nicknames) getOrAdd(NAMES_OF_NICKNAME, nickname, () => []).push(name);
}

const NONE: readonly string[] = [];

/** The names that a nickname may stand for. */
export function namesOfNickname(nickname: string): readonly string[] {
  return NAMES_OF_NICKNAME.get(nickname) ?? NONE;
}

/** Names that an ending makes another person's, as in Paul and Paula. On any other name, an extra letter is a slip. */
const MASCULINE_NAMES = new Set(
  `adrian albert alexander andre anton august bernard carl christian daniel emil eric erik ernest fabian florian francis
  frederic gabriel georg george gerald henri ivan jan jean johann joseph julian karl leon louis luis manuel marcel martin
  michael nicol paul petr philipp rafael robert simon stefan stephan valentin victor`.split(/\s+/),
);
const FEMININE_ENDING = /^(?:[ae]|ia|in[ae]|ett[ae]|l[ae]|n[ae])$/;

export function isFeminineOf(name: string, masculine: string): boolean {
  if (name.length === masculine.length) return name.endsWith('a') && masculine === `${name.slice(0, -1)}o`;
  return (
    name.startsWith(masculine) && MASCULINE_NAMES.has(masculine) && FEMININE_ENDING.test(name.slice(masculine.length))
  );
}

/** Common names that lie one letter from another of them. None is a spelling or a short form of its neighbour. */
const NEIGHBOURING_NAMES = new Set(
  `mark mary john joan jean sean dean jan dan don ron ian tim tom kim jim sam pam ben ken ava eva ada ida jane june jake
  tony toby bill jill harry larry barry jerry terry kerry molly holly jason mason rick nick carl earl`.split(/\s+/),
);

/** Mark and Mary differ by one letter, and are no slip. */
export function areNeighbouringNames(left: string, right: string): boolean {
  return NEIGHBOURING_NAMES.has(left) && NEIGHBOURING_NAMES.has(right);
}

export function isShortFor(short: string, name: string): boolean {
  if (namesOfNickname(short).includes(name)) return true;
  return short.length > 1 && name.length > short.length + 1 && name.startsWith(short) && !isFeminineOf(name, short);
}

/** Nicknames are also cut from the middle of a name (Liv, Olivia), or given a diminutive ending (Gussie, Gustav). */
export function mayBeShortFor(short: string, name: string): boolean {
  if (short.length < 3 || name.length < short.length + 2) return false;
  if (name.includes(short)) return true;
  const stem = name.startsWith(short.slice(0, 3)) && /^(.{3,}?)(?:(?<=(.))\2)?(?:ie|y|i)$/.exec(short)?.[1];
  return Boolean(stem && name.startsWith(stem));
}

/** Bob and Rob, or Liz and Beth. */
export function areShortForOneName(left: string, right: string): boolean {
  const fits = (one: string, other: string): boolean =>
    other.length > 2 && namesOfNickname(one).some((name) => isShortFor(other, name));
  return fits(left, right) || fits(right, left);
}
