/** The seconds of silence after which a worker counts as dead. One at work gives a sign about every second. */
const allowances = { receipt: 10, progress: 45 };

/** Notices a worker that has hung, or died without a word. */
export class Watchdog {
  private timer?: ReturnType<typeof setInterval>;
  private left = 0;

  constructor(private readonly alarm: () => void) {}

  expect(sign: keyof typeof allowances): void {
    this.left = allowances[sign];
    // Ticks are counted, since the clock runs on while a laptop sleeps or a tab is frozen.
    this.timer ??= setInterval(() => --this.left < 0 && this.alarm(), 1000);
  }

  rest(): void {
    clearInterval(this.timer);
    this.timer = undefined;
  }
}
