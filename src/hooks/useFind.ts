import { useEffect, useState } from 'react'
import { toError } from '../async/errors.js'
import { goToMatch, type FindStep, type Match } from '../grid/goToMatch.js'
import type { GridModel } from '../grid/gridModel.js'

/** Milliseconds after a keystroke in which another may follow. */
const TYPING_DELAY = 150

export interface Search { text: string, step: FindStep }
export type FindOutcome = 'searching' | 'none' | Match | Error

/** Runs a search, and puts the cursor on its match. Another search, or none, cancels it. */
export function useFind(model: GridModel, search: Search | undefined, orderId: string): FindOutcome | undefined {
  const [ended, setEnded] = useState<{ model: GridModel, search: Search, orderId: string, outcome: FindOutcome }>()

  useEffect(() => {
    if (!search) return
    const controller = new AbortController()
    const timer = setTimeout(() => {
      void goToMatch(model, search.text, search.step, controller.signal).catch(toError).then(outcome => {
        if (!controller.signal.aborted) setEnded({ model, search, orderId, outcome: outcome ?? 'none' })
      })
    }, search.step === 'here' ? TYPING_DELAY : 0)
    return () => {
      clearTimeout(timer)
      controller.abort()
    }
  }, [model, search, orderId])

  if (!search) return undefined
  return ended?.model === model && ended.search === search && ended.orderId === orderId ? ended.outcome : 'searching'
}
