// The types of a text file are guessed from its start, and widen as more of it is read.
import type { ReadableFrame } from './contract.js'
import { throwIfAborted } from './errors.js'
import { readToEnd } from './growth.js'

/** An `update` that moves no unsorted row: columns have appeared, or have another type. */
export class WideningEvent extends Event {
  constructor() { super('update') }
}

/** This many rows are worth reading from the start of a file alone, and again if its types widen meanwhile. */
export const FEW_ROWS = 10_000

/** By `columnTypes`, since every view, copy and wrapper hands those on. */
const files = /* @__PURE__ */ new WeakMap<object, () => ReadableFrame | undefined>()

export function markGuessed(columnTypes: object, fileOf: () => ReadableFrame | undefined): void {
  files.set(columnTypes, fileOf)
}

/** The file under a frame, while its types may still widen. */
export function unsettledFile({ columnTypes }: ReadableFrame): ReadableFrame | undefined {
  const file = columnTypes && files.get(columnTypes)?.()
  return file?.complete === false ? file : undefined
}

/** Does `work` again whenever the types under `frame` have widened meanwhile. */
export async function withSteadyTypes<Result>(frame: ReadableFrame, signal: AbortSignal | undefined, work: () => Promise<Result>): Promise<Result> {
  for (;;) {
    const file = unsettledFile(frame)
    const types = file?.columnTypes
    const attempt = work()
    await attempt.catch(() => undefined)
    if (file?.columnTypes === types) return attempt
    throwIfAborted(signal)
  }
}

/** What has been given out cannot be taken back, so all of it is made with one set of types. */
export async function* settled<Part>(frame: ReadableFrame, signal: AbortSignal, parts: () => AsyncGenerator<Part>, onRows: () => void): AsyncGenerator<Part> {
  if (unsettledFile(frame)) await readToEnd(frame, signal, onRows)
  // A LIMIT ends before its file does.
  const file = unsettledFile(frame)
  if (file && frame.numRows <= FEW_ROWS) {
    yield* await withSteadyTypes(frame, signal, async () => {
      const all: Part[] = []
      for await (const part of parts()) all.push(part)
      return all
    })
    return
  }
  if (file) await readToEnd(file, signal, onRows)
  yield* parts()
}
