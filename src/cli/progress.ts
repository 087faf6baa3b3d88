import { printable } from '../model/errors.js';

const REDRAW_MILLISECONDS = 100;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\u001b[K';

/** A progress bar on standard error, if that is a terminal, and the messages that go above it. */
export class Progress {
  #drawnAt = -Infinity;

  /** Without a `total`, it shows only the amount. */
  constructor(
    private readonly label: string,
    private readonly total: number | undefined,
    private readonly amount: (done: number) => string,
  ) {}

  show(done: number): void {
    if (!process.stderr.isTTY || performance.now() - this.#drawnAt < REDRAW_MILLISECONDS) return;
    this.#drawnAt = performance.now();
    const share = this.total ? Math.min(1, done / this.total) : undefined;
    const bar =
      share === undefined
        ? ''
        : `[${'#'.repeat(Math.round(share * BAR_WIDTH)).padEnd(BAR_WIDTH, '-')}] ${Math.floor(share * 100)}% `;
    const line = `${bar}${this.amount(done)} ${printable(this.label)}`;
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }

  log(message: string): void {
    this.clear();
    console.error(printable(message));
  }

  clear(): void {
    if (this.#drawnAt === -Infinity) return;
    process.stderr.write(CLEAR_LINE);
    this.#drawnAt = -Infinity;
  }
}
