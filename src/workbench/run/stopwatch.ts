/** Adds up the time during which at least one piece of work is going on. */
export class Stopwatch {
  private pieces = 0
  private startedAt = 0
  private before = 0

  get isRunning(): boolean {
    return this.pieces > 0
  }

  milliseconds(): number {
    return this.before + (this.isRunning ? performance.now() - this.startedAt : 0)
  }

  start(): void {
    if (this.pieces++ === 0) this.startedAt = performance.now()
  }

  stop(): void {
    if (--this.pieces === 0) this.before += performance.now() - this.startedAt
  }
}
