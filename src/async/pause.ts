import type { Steps } from '../columns/steps.js'
import { throwIfAborted } from './abort.js'

/** Milliseconds of work in one task: short enough to leave room for drawing in each frame. */
const TASK_MILLIS = 8

/** One clock for all jobs, so that many short ones in a row cannot add up to a long task. */
let deadline = 0

/** Resolves in a later task. A timer would do, but browsers delay nested timers and those of hidden tabs. */
export function nextTask(): Promise<void> {
  return new Promise(resolve => {
    const { port1, port2 } = new MessageChannel()
    port1.onmessage = (): void => {
      port1.close()
      resolve()
    }
    port2.postMessage(undefined)
  })
}

export function isPauseDue(): boolean {
  return performance.now() >= deadline
}

/** Gives way to the event loop if this task has had its time. Rejects once `signal` has aborted. */
export async function pause(signal: AbortSignal | undefined): Promise<void> {
  if (isPauseDue()) {
    await nextTask()
    deadline = performance.now() + TASK_MILLIS
  }
  throwIfAborted(signal)
}

/** Runs a kernel to its end, with pauses. */
export async function runSteps<Result>(steps: Steps<Result>, signal: AbortSignal | undefined): Promise<Result> {
  throwIfAborted(signal)
  for (;;) {
    const step = steps.next()
    if (step.done) return step.value
    if (isPauseDue()) await pause(signal)
  }
}
