/** Stops a worker. A signal would not do: Ctrl-C has sent one to the worker already, and a second would kill it. */
export const STOP_MESSAGE = 'rolebook:stop';

/** Resolves when the process is asked to stop. A second signal ends the process at once. */
export function stopSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      process.off('SIGINT', stop).off('SIGTERM', stop);
      resolve();
    };
    process.on('SIGINT', stop).on('SIGTERM', stop);
    process.on('message', (message) => message === STOP_MESSAGE && resolve());
  });
}
