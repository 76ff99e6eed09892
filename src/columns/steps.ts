/** Work that yields after each step of a millisecond or so. Whoever runs it decides when to pause, and when to give up. */
export type Steps<Result = void> = Generator<undefined, Result, undefined>

/** Rows in a step that only moves numbers. */
export const LIGHT_STEP = 16_384
/** Rows in a step that makes or parses values. */
export const HEAVY_STEP = 256

/** Calls `work` on consecutive parts of a range, each as one step. */
export function* inSteps(start: number, end: number, stride: number, work: (start: number, end: number) => void): Steps {
  for (let from = start; from < end; from += stride) {
    work(from, Math.min(from + stride, end))
    yield
  }
}

/** Ends a step after many short values or a few long ones. */
export class StepMeter {
  private spent = 0

  /** Counts one value with this many characters, and tells whether the step is over. */
  spend(characters: number): boolean {
    this.spent += 1 + characters / 256
    if (this.spent < HEAVY_STEP) return false
    this.spent = 0
    return true
  }
}
