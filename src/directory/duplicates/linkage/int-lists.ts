/**
 * A fixed number of lists of 32-bit integers, linked through typed arrays. Millions of small arrays would take several
 * times the memory, and keep the garbage collector busy.
 */
export class IntLists {
  /** For each list, its newest cell. Cell 0 ends every list. */
  readonly #heads: Int32Array;
  /** Two numbers a cell: its value, and the next cell. */
  #cells = new Int32Array(1024);
  #used = 2;

  constructor(readonly count: number) {
    this.#heads = new Int32Array(count);
  }

  add(list: number, value: number): void {
    if (this.#used === this.#cells.length) {
      const larger = new Int32Array(2 * this.#used);
      larger.set(this.#cells);
      this.#cells = larger;
    }
    this.#cells[this.#used] = value;
    this.#cells[this.#used + 1] = this.#heads[list] ?? 0;
    this.#heads[list] = this.#used;
    this.#used += 2;
  }

  /** The newest first. */
  valuesOf(list: number): number[] {
    const values: number[] = [];
    for (let cell = this.#heads[list]; cell; cell = this.#cells[cell + 1]) values.push(this.#cells[cell] ?? 0);
    return values;
  }
}
