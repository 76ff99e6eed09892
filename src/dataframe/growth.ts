import { checkNumRows } from './checkFrame.js'
import type { OrderBy, ReadableFrame } from './contract.js'
import { abortable } from './errors.js'
import { listen } from './listen.js'
import { pause } from './pause.js'
import { traitsOf } from './traits.js'

/** Rows that the first request asks for. Each later one asks for twice as many, up to the most. */
const FIRST_ROWS = 256
const MOST_ROWS = 8192

/** Asks a growing frame for more rows, on behalf of one job. */
export class Growth {
  private readonly controller = new AbortController()
  private request: Promise<void> | undefined
  private rows = FIRST_ROWS

  constructor(private readonly frame: ReadableFrame, private readonly orderBy?: OrderBy, private readonly inBulk = false) {}

  /** Resolves once the frame has `row`, to true, or has ended without it, to false. */
  async reach(row: number, signal: AbortSignal | undefined): Promise<boolean> {
    const { frame } = this
    while (row >= frame.numRows && frame.complete === false) {
      // Rows that trickle in are used as they come, while the request for the rest goes on.
      let onChange = (): void => undefined
      const changed = new Promise<void>(resolve => { onChange = () => { resolve() } })
      const unlisten = listen(frame.eventTarget, 'numrowschange', onChange)
      try {
        await abortable(frame.fetch || !frame.eventTarget ? Promise.race([this.request ??= this.ask(), changed]) : changed, signal)
      } finally {
        unlisten()
      }
      await pause(signal)
    }
    checkNumRows(frame.numRows)
    return row < frame.numRows
  }

  /** Aborts the request that is still running, if one is. */
  stop(): void {
    this.controller.abort()
  }

  /** A request that fails stays in place, so that the next wait meets its error. */
  private async ask(): Promise<void> {
    const { frame, orderBy, rows } = this
    const rowStart = frame.numRows
    this.rows = Math.min(rows * 2, MOST_ROWS)
    const range = this.inBulk ? { rowStart: Number.MAX_SAFE_INTEGER, rowEnd: Number.MAX_SAFE_INTEGER } : { rowStart, rowEnd: rowStart + rows }
    await frame.fetch?.({ ...range, columns: [], orderBy, signal: this.controller.signal })
    if (frame.numRows === rowStart && frame.complete === false) {
      throw new Error(`The frame says that it is not complete, but a fetch past its ${rowStart} rows brought no more.`)
    }
    this.request = undefined
  }
}

/** Has a growing frame read to its end. `onRows` hears of each advance. */
export async function readToEnd(frame: ReadableFrame, signal: AbortSignal | undefined, onRows?: (numRows: number) => void): Promise<void> {
  const growth = new Growth(frame, undefined, traitsOf(frame).growsInBulk)
  try {
    while (await growth.reach(frame.numRows, signal)) onRows?.(frame.numRows)
  } finally {
    growth.stop()
  }
}
