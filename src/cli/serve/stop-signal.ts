/** What a worker hears from its supervisor. A signal would be its second, if the terminal sent one to both. */
export const STOP_MESSAGE = 'rolebook:stop';

/** A second signal ends the process at once. */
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
