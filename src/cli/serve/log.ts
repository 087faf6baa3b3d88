import { type LevelWithSilent, type Logger, pino } from 'pino';

/** A pipe keeps a write of this size whole, so the lines of several workers do not mix. */
const WHOLE_WRITE_BYTES = 4096;
const BACKLOG_BYTES = 8 * 2 ** 20;

/** Logs to standard error, once for each turn of the event loop. A log that cannot be written is dropped. */
export function createLogger(level: LevelWithSilent): Logger {
  let lines = '';
  function flush(): void {
    if (lines !== '' && process.stderr.writableLength < BACKLOG_BYTES) process.stderr.write(lines);
    lines = '';
  }
  // A full disk, or a reader who has gone, must not end the server.
  process.stderr.on('error', () => {});
  process.once('exit', flush);
  function write(line: string): void {
    if (lines === '') setImmediate(flush);
    else if (lines.length + line.length > WHOLE_WRITE_BYTES) flush();
    lines += line;
  }
  return pino({ level, formatters: { level: (label) => ({ level: label }) }, timestamp }, { write });
}

let lastStamp = { at: 0, text: '' };

/** Formatting a date takes as long as the rest of a line, and many lines share a millisecond. */
function timestamp(): string {
  const at = Date.now();
  if (at !== lastStamp.at) lastStamp = { at, text: `,"time":"${new Date(at).toISOString()}"` };
  return lastStamp.text;
}
