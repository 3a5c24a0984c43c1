// Gives the server its turns, and lets messages in between them.

export class Turns {
  private timer?: ReturnType<typeof setTimeout>;
  private isDue = false;

  /**
   * `take` returns the milliseconds until the next turn, or nothing if there is to be none until a
   * `wake`. `soon` calls back after waiting events, without the 1 to 4 ms that a timer takes.
   */
  constructor(
    private readonly take: () => number | undefined,
    private readonly soon: (callback: () => void) => void,
  ) {}

  readonly wake = (): void => {
    if (this.isDue) return;
    this.isDue = true;
    clearTimeout(this.timer);
    this.soon(() => {
      this.isDue = false;
      const waitMs = this.take();
      clearTimeout(this.timer);
      if (waitMs === 0) this.wake();
      else if (waitMs !== undefined) this.timer = setTimeout(this.wake, waitMs);
    });
  };
}
