import { inSteps, LIGHT_STEP, type Steps } from '../../columns/steps.js'
import { runSteps } from '../../dataframe/pause.js'

/** Up to this many values are simply sorted. */
const FEW = 4096

function* select(given: number[], place: number): Steps<number> {
  let values = given
  let rank = place
  while (values.length > FEW) {
    const pivot = values[Math.floor(Math.random() * values.length)]
    const all = values
    const below: number[] = []
    const above: number[] = []
    yield* inSteps(0, all.length, LIGHT_STEP, (from, to) => {
      for (let index = from; index < to; index++) {
        const value = all[index]
        if (value === pivot || Object.is(value, pivot)) continue
        (value < pivot || Number.isNaN(pivot) ? below : above).push(value)
      }
    })
    const firstAbove = all.length - above.length
    if (rank >= below.length && rank < firstAbove) return pivot
    values = rank < below.length ? below : above
    if (values === above) rank -= firstAbove
  }
  return Float64Array.from(values).sort()[rank]
}

/** What would be at `place` if the values were sorted, with NaN last. It takes a few passes, with pauses. */
export function nthSmallest(values: number[], place: number, signal: AbortSignal): Promise<number> {
  return runSteps(select(values, place), signal)
}
