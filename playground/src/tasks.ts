// Two ways to run code later.

export class Signal<Value = void> {
  private readonly listeners: ((value: Value) => void)[] = [];

  listen(listener: (value: Value) => void): void {
    this.listeners.push(listener);
  }

  send(value: Value): void {
    for (const listener of this.listeners) listener(value);
  }
}

/**
 * Returns a function that has the task run. Any number of calls during a run cause one more run, so
 * a slow engine is never buried in requests, and a quick one is not kept waiting by a timer.
 */
export function oneAtATime(task: () => Promise<void>): () => void {
  let isRunning = false;
  let isWanted = false;
  const run = () => {
    isWanted = true;
    if (isRunning) return;
    isRunning = true;
    void Promise.resolve()
      .then(() => {
        isWanted = false;
        return task();
      })
      .finally(() => {
        isRunning = false;
        if (isWanted) run();
      });
  };
  return run;
}
