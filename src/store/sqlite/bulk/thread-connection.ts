import { once } from 'node:events';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import type { Transactions } from '../connection.js';
import { threadModule } from '../thread-module.js';
import type { Question, Reply, Request, ThreadData } from './messages.js';

const RUNS_IN_REQUEST = 500;
const CHARACTERS_IN_REQUEST = 500_000;
/** Bounds the memory that waiting writes take. */
const MOST_REQUESTS_AHEAD = 100;

/**
 * A write connection in a thread of its own, so that SQLite stores one batch while the next is being read and derived.
 * Writes are sent on without waiting. A read waits for all that came before it, and reports any failure among them.
 */
export class ThreadConnection implements Transactions {
  #writes: [text: string, parameters: (readonly unknown[])[]][] = [];
  #runs = 0;
  #characters = 0;
  #sent = 0;

  private constructor(
    private readonly port: MessagePort,
    private readonly finished: Int32Array,
    /** Rejects if the thread fails. */
    private readonly ended: Promise<unknown>,
  ) {}

  static async open(path: string): Promise<ThreadConnection> {
    const { port1, port2 } = new MessageChannel();
    const workerData: ThreadData = { path, port: port2, finished: new Int32Array(new SharedArrayBuffer(4)) };
    const thread = new Worker(threadModule('bulk/thread'), { workerData, transferList: [port2], execArgv: [] });
    const connection = new ThreadConnection(port1, workerData.finished, once(thread, 'exit'));
    await connection.#reply();
    return connection;
  }

  run(text: string, parameters: readonly unknown[]): void {
    const last = this.#writes.at(-1);
    if (last?.[0] === text) last[1].push(parameters);
    else this.#writes.push([text, [parameters]]);
    for (const parameter of parameters) if (typeof parameter === 'string') this.#characters += parameter.length;
    if (++this.#runs < RUNS_IN_REQUEST && this.#characters < CHARACTERS_IN_REQUEST) return;
    const isHuge = this.#characters > 10 * CHARACTERS_IN_REQUEST;
    this.#send(undefined);
    this.#waitFor(this.#sent - (isHuge ? 1 : MOST_REQUESTS_AHEAD));
  }

  rows<Row extends unknown[]>(text: string, parameters: readonly unknown[]): Row[] {
    return this.#ask(['rows', text, parameters]) as Row[];
  }

  values<Value>(text: string, parameters: readonly unknown[]): Value[] {
    // A Buffer arrives from a thread as a plain array of bytes.
    return (this.#ask(['values', text, parameters]) as Value[]).map((value) =>
      value instanceof Uint8Array ? (Buffer.from(value.buffer, value.byteOffset, value.length) as Value) : value,
    );
  }

  tryToBegin(): boolean {
    return this.#ask(['tryToBegin']) === true;
  }

  /** This takes seconds, so it leaves the event loop free. */
  async commit(): Promise<void> {
    this.#send(['commit']);
    answerOf(await this.#reply());
  }

  /** Rolls back what was not committed, and ends the thread. */
  async end(): Promise<void> {
    this.port.close();
    await this.ended;
  }

  #ask(question: Question): unknown {
    this.#send(question);
    this.#waitFor(this.#sent);
    return answerOf(receiveMessageOnPort(this.port)?.message);
  }

  #send(question: Question | undefined): void {
    this.port.postMessage({ writes: this.#writes, question } satisfies Request);
    this.#writes = [];
    this.#runs = 0;
    this.#characters = 0;
    this.#sent++;
  }

  #waitFor(count: number): void {
    for (let done = Atomics.load(this.finished, 0); done < count; done = Atomics.load(this.finished, 0)) {
      Atomics.wait(this.finished, 0, done);
    }
  }

  #reply(): Promise<Reply | undefined> {
    return Promise.race([once(this.port, 'message').then(([reply]) => reply), this.ended.then(() => undefined)]);
  }
}

function answerOf(reply: Reply | undefined): unknown {
  if (!reply) throw new Error('The thread that writes to the store has ended.');
  if (reply.failure) throw Object.assign(new Error(reply.failure.message), { code: reply.failure.code });
  return reply.answer;
}
