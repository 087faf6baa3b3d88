import { isAscii, isUtf8 } from 'node:buffer';
import { analyse } from 'chardet';
import iconv from 'iconv-lite';
import { BLOCK_BYTES } from './blocks.js';
import { type ByteText, bytesOf, WESTERN } from './encodings.js';

/** The code pages to choose from, the likelier first, each with chardet's other name for the same letters. */
const CANDIDATES: readonly (readonly [encoding: string, alias?: string])[] = [
  [WESTERN, 'iso-8859-1'],
  ['windows-1250', 'iso-8859-2'],
  ['windows-1251'],
  ['shift_jis'],
  ['windows-1254', 'iso-8859-9'],
  ['windows-1253', 'iso-8859-7'],
  ['windows-1255', 'iso-8859-8'],
  ['windows-1256'],
  ['windows-1257'],
  ['gb18030'],
  ['euc-kr'],
  ['big5'],
  ['euc-jp'],
  ['koi8-r'],
  ['windows-874'],
];

/** What text looks like in the wrong code page. chardet alone is often wrong on as little text as a few names. */
const MOJIBAKE: readonly RegExp[] = [
  /[\ufffd\x80-\x9f\p{Co}]/gu,
  /[a-z](?=[^\P{L}\p{sc=Latin}])|[^\P{L}\p{sc=Latin}](?=[a-z])/giu,
  /(?<=\p{L})[^\0-\x7f\p{L}\p{M}\p{Z}’–—・、。](?=\p{L})|[¤¦¨¬¯±¶¸¼½¾÷ˆ˜ƒ†‡‰ˇ˘˙˛˝\u2500-\u259f]/gu,
  /[^\P{Ll}a-z](?=\p{Lu})|\p{Ll}(?=[^\P{Lu}A-Z])/gu,
  /[À-ž](?=[À-ž]{3})|(?<!\p{L})[À-ž]{3}(?!\p{L})/gu,
  /^(?=\p{Ll})[\p{sc=Greek}\p{sc=Cyrillic}]/gmu,
  /(?<![\p{L}\p{M}])\p{M}|[ךםןףץς](?=\p{L})|[\uff61-\uff9f](?=\p{sc=Han})|\p{sc=Han}(?=[\uff61-\uff9f\p{sc=Hangul}])/gu,
];

/** In chardet's points of confidence: the lead that another code page needs over the commonest one. */
const WESTERN_LEAD = 15;
const SAMPLE_BYTES = 32 * 1024;
const SAMPLE_BYTES_OF_LINE = 300;
const LINES_TO_COUNT = 1000;

/** Gathers the lines of a file that are not UTF-8, to guess their code page. */
export class CodePageDetector {
  private sample: ByteText = '';
  private utf8Lines = 0;
  private otherLines = 0;

  addBlock(block: Buffer): void {
    if (this.sample.length >= SAMPLE_BYTES || isAscii(block)) return;
    if (this.utf8Lines >= LINES_TO_COUNT && isUtf8(block)) return;
    const unfolded = block.toString('latin1').replace(/(?:\r{0,2}\n|\r)[ \t]/g, '');
    // The block's edges may cut a letter in two.
    const lines = unfolded.split(/[\r\n]/).slice(1, block.length < BLOCK_BYTES ? undefined : -1);
    for (const line of lines) {
      if (!/[\x80-\xff]/.test(line)) continue;
      if (isUtf8(bytesOf(line))) this.utf8Lines++;
      else this.addLine(line);
    }
  }

  /** Whether most of the text that is not ASCII is not UTF-8 either. */
  get isMostlyCodePage(): boolean {
    return this.otherLines > this.utf8Lines;
  }

  /** `text` is the first value that needs the guess. */
  guess(text: ByteText): string {
    const sample = bytesOf(this.sample + excerpt(text));
    const confidences = new Map(analyse(sample).map(({ name, confidence }) => [name.toLowerCase(), confidence]));
    const ranked = CANDIDATES.map(([encoding, alias = encoding]) => ({
      encoding,
      oddities: countMojibake(iconv.decode(sample, encoding)),
      confidence:
        (confidences.get(encoding) ?? confidences.get(alias) ?? 0) + (encoding === WESTERN ? WESTERN_LEAD : 0),
    })).sort((left, right) => left.oddities - right.oddities || right.confidence - left.confidence);
    return ranked[0]?.encoding ?? WESTERN;
  }

  private addLine(line: ByteText): void {
    this.otherLines++;
    if (this.sample.length < SAMPLE_BYTES) this.sample += `${excerpt(line)}\n`;
  }
}

/** The line from its first word with a byte past ASCII, so that the format's own keywords do not count. */
function excerpt(line: ByteText): ByteText {
  const first = Math.max(0, line.search(/[\x80-\xff]/));
  const before = /[a-z ]*$/i.exec(line.slice(Math.max(0, first - 30), first))?.[0] ?? '';
  const rest = line.slice(first, first + SAMPLE_BYTES_OF_LINE);
  return before + rest.replace(/[;,]+/g, ' ');
}

function countMojibake(text: string): number {
  return MOJIBAKE.reduce((count, oddity) => count + (text.match(oddity)?.length ?? 0), 0);
}
