import { abortable } from '../async/abort.js'
import { pause } from '../async/pause.js'
import { ChangedError, isEmpty } from './change.js'
import type { Table } from './table.js'

/** Work that changes have overtaken this often, and for this long, holds further ones back. */
const PATIENT_TRIES = 3
const PATIENT_MILLIS = 1000
/** Long enough for whoever waited to draw the rows. */
const SHOW_MILLIS = 50

/** Holds back the changes of a table and of all that it follows. Gives the function that lets them through. */
function holdChanges(table: Table): () => void {
  const chain: Table[] = []
  for (let next: Table | undefined = table; next; next = next.upstream) chain.unshift(next)
  for (const link of chain) link.hold()
  return () => { for (const link of chain) link.release() }
}

/**
 * Runs work on a table again and again, until no change has overtaken it. Changes that never leave it the time are held back while
 * it runs, and follow just after: the result then has all that came before the call, and the table lags a moment behind its source.
 */
export function catchUp<Result>(table: Table, signal: AbortSignal | undefined, work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  return table.lifetime.run(signal, async signal => {
    const start = performance.now()
    for (let tries = 0, laggingTries = 0; ; tries++) {
      const seen = { change: false }
      const unwatch = table.watch(change => { seen.change ||= !isEmpty(change) })
      const release = tries >= PATIENT_TRIES && performance.now() - start > PATIENT_MILLIS ? holdChanges(table) : undefined
      let showsLagging = false
      try {
        const result = await work(signal)
        const lags = release !== undefined && table.lags
        // The changes may have ended meanwhile, and then one more try gives the rows as they are.
        showsLagging = lags && !seen.change && laggingTries++ > 0
        if (showsLagging || !lags && !seen.change) return result
      } catch (error) {
        if (signal.aborted || !seen.change && !(error instanceof ChangedError)) throw error
      } finally {
        unwatch()
        if (showsLagging) setTimeout(() => release?.(), SHOW_MILLIS)
        else release?.()
      }
      await pause(signal)
    }
  })
}

/** Resolves once no change is held back, so that work which begins then sees every earlier one. */
export async function whenCurrent(table: Table, signal: AbortSignal | undefined): Promise<void> {
  while (table.lags) await abortable(new Promise(resolve => setTimeout(resolve, SHOW_MILLIS / 5)), signal)
}
