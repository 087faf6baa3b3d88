import { createHash } from 'node:crypto';
import { crc32, deflateSync } from 'node:zlib';

const CELLS = 7;
const CELL_PIXELS = 16;
const SIZE = CELLS * CELL_PIXELS;
const PNG_SIGNATURE = Buffer.from('89504e470d0a1a0a', 'hex');

/** A PNG for the demo, as a `data:` URI: a mirrored pattern in a colour, both drawn from the name. */
export function avatarOf(name: string): string {
  const bits = createHash('sha256').update(name).digest();
  const colour = [...bits.subarray(0, 3)].map((byte) => 40 + (byte % 130));
  const isFilled = (x: number, y: number): boolean => {
    const column = Math.min(x, CELLS - 1 - x);
    return column > 0 && y > 0 && y < CELLS - 1 && (bits[3 * y + column] ?? 0) % 2 === 0;
  };
  // Each row starts with its filter type, 0, and has one index into the palette for each pixel.
  const pixels = Buffer.alloc(SIZE * (SIZE + 1));
  for (let y = 0; y < SIZE; y++) {
    for (let x = 0; x < SIZE; x++)
      pixels[y * (SIZE + 1) + 1 + x] = Number(isFilled(Math.floor(x / CELL_PIXELS), Math.floor(y / CELL_PIXELS)));
  }
  const png = Buffer.concat([
    PNG_SIGNATURE,
    chunk('IHDR', Buffer.concat([uint32(SIZE), uint32(SIZE), Buffer.of(8, 3, 0, 0, 0)])),
    chunk('PLTE', Buffer.of(240, 238, 233, ...colour)),
    chunk('IDAT', deflateSync(pixels)),
    chunk('IEND', Buffer.of()),
  ]);
  return `data:image/png;base64,${png.toString('base64')}`;
}

function chunk(type: string, data: Buffer): Buffer {
  const body = Buffer.concat([Buffer.from(type), data]);
  return Buffer.concat([uint32(data.length), body, uint32(crc32(body))]);
}

function uint32(value: number): Buffer {
  const bytes = Buffer.alloc(4);
  bytes.writeUInt32BE(value);
  return bytes;
}
