import type { ColumnProfile, DataFrame } from 'hightable'
import { useEffect, useState } from 'react'
import { profileOf } from '../workspace/profilers.js'

/** Milliseconds for which the first rows have the reader of the file to themselves. */
const HEAD_START = 300

export type Profiles = ReadonlyMap<string, ColumnProfile | Error>

/** They outlast a change of tab, and go with their frame. */
const known = new WeakMap<DataFrame, Profiles>()
const NONE: Profiles = new Map()

/** Profiles these columns, one at a time, in the background. One that leaves the list is cancelled. */
export function useProfiles(frame: DataFrame | undefined, columns: string[]): Profiles {
  const [, setLatest] = useState<Profiles>()
  const profiles = (frame && known.get(frame)) ?? NONE
  const column = columns.find(name => !profiles.has(name) && frame?.header.includes(name))

  useEffect(() => {
    if (!frame || column === undefined) return
    const controller = new AbortController()
    const timer = setTimeout(() => {
      void profileOf(frame, column, controller.signal).catch((error: unknown) => error as Error).then(profile => {
        if (controller.signal.aborted) return
        const next = new Map(known.get(frame)).set(column, profile)
        known.set(frame, next)
        setLatest(next)
      })
    }, known.has(frame) ? 0 : HEAD_START)
    return () => {
      clearTimeout(timer)
      controller.abort()
    }
  }, [frame, column])

  return profiles
}
