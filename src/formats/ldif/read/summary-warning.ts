import { quote } from '../../../model/errors.js';
import type { Emit } from '../../format.js';

const MOST_NAMED = 8;

/** Counts one kind of thing that a file has many of, for a single warning at its end. */
export class SummaryWarning {
  private readonly names = new Set<string>();
  private count = 0;
  private firstLine = 0;

  constructor(private readonly what: string) {}

  add(name: string, line: number): void {
    if (this.count++ === 0) this.firstLine = line;
    if (this.names.size <= MOST_NAMED) this.names.add(name);
  }

  report(emit: Emit): void {
    if (this.count === 0) return;
    const names = [...this.names].map((name, index) => (index < MOST_NAMED ? quote(name) : '…')).join(', ');
    const message = `${this.what}: ${this.count.toLocaleString('en')} (${names}).`;
    emit({ kind: 'warning', line: this.firstLine, message });
  }
}
