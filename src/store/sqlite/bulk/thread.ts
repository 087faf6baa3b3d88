// The thread behind a `ThreadConnection`.
import { workerData } from 'node:worker_threads';
import { SqliteConnection } from '../connection.js';
import { ENDED, type Question, type Reply, type Request, type ThreadData } from './messages.js';

const { path, port, finished }: ThreadData = workerData;

function announce(count: number): void {
  Atomics.store(finished, 0, count);
  Atomics.notify(finished, 0);
}

process.on('exit', () => announce(ENDED));
const connection = new SqliteConnection(path, 'write');
/** After a failure nothing more runs, least of all a commit. */
let failure: Reply['failure'];

function answerTo(question: Question): unknown {
  if (question.length === 1) return connection[question[0]]();
  const [method, text, parameters] = question;
  return method === 'rows' ? connection.rows(text, parameters) : connection.values(text, parameters);
}

port.on('message', ({ writes, question }: Request) => {
  let answer: unknown;
  try {
    if (!failure) {
      for (const [text, runs] of writes) for (const parameters of runs) connection.run(text, parameters);
      answer = question && answerTo(question);
    }
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    failure = { message, code };
  }
  if (question) port.postMessage({ answer, failure } satisfies Reply);
  announce(Atomics.load(finished, 0) + 1);
});
// Closing also rolls back what was not committed.
port.on('close', () => connection.database.close());
port.postMessage({} satisfies Reply);
