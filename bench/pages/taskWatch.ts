export interface Watched<Result> { result: Result, milliseconds: number, longestTask: number }

/** Times `work`, and the longest that it keeps the page's thread from running another task. */
export async function watched<Result>(work: () => Promise<Result>): Promise<Watched<Result>> {
  const start = performance.now()
  let last = start
  let longestTask = 0
  function beat(): void {
    longestTask = Math.max(longestTask, performance.now() - last)
    last = performance.now()
  }
  // A loop of messages would see shorter tasks than a timer does, but would take a core from the worker.
  const timer = setInterval(beat, 1)
  const result = await work().finally(() => { clearInterval(timer) })
  beat()
  return { result, milliseconds: last - start, longestTask }
}
