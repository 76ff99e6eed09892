import { compileFilter, type Filter } from './compileFilter.js'
import type { ReadableFrame } from './contract.js'
import { Demand } from './demand.js'
import { throwIfAborted } from './errors.js'
import type { Matches } from './jobData.js'
import { matchRows } from './matchRows.js'

/** The rows of a source that match a filter, as far as it has been scanned. It goes on only while somebody waits. */
export class FilterScan {
  /** Positions in the source, ascending. */
  rows = new Uint32Array(0)
  /** Rows of the source that have been looked at. */
  scanned = 0
  private readonly demand = new Demand(signal => this.step(signal))
  private running: { slices: AsyncGenerator<Matches>, signal: AbortSignal } | undefined

  constructor(private readonly source: ReadableFrame, private readonly filter: Filter, private readonly onStep: () => void) {}

  get complete(): boolean {
    return this.scanned >= this.source.numRows && this.source.complete !== false
  }

  /** Scans until `isMet` says so, or the source ends. */
  until(isMet: () => boolean, signal: AbortSignal | undefined): Promise<void> {
    return this.demand.until(() => this.complete || isMet(), signal)
  }

  /** Lets go of the source. */
  stop(): void {
    this.demand.interrupt()
  }

  private start(signal: AbortSignal): AsyncGenerator<Matches> {
    const slices = matchRows(this.source, compileFilter(this.source, this.filter), this.scanned, signal)
    // Between two steps the scan is at rest, and does not look at its signal.
    signal.addEventListener('abort', () => void slices.return(undefined))
    return slices
  }

  private async step(signal: AbortSignal): Promise<void> {
    const slices = this.running?.signal === signal ? this.running.slices : this.start(signal)
    this.running = undefined
    const next = await slices.next()
    throwIfAborted(signal)
    if (!next.done) {
      this.append(next.value.rows)
      this.scanned = next.value.rowEnd
      this.running = { slices, signal }
    }
    if (this.complete) this.stop()
    this.onStep()
  }

  private append(found: Uint32Array): void {
    const { length } = this.rows
    let buffer = new Uint32Array(this.rows.buffer)
    if (length + found.length > buffer.length) {
      buffer = new Uint32Array(Math.max(length + found.length, Math.ceil(length * 1.5)))
      buffer.set(this.rows)
    }
    buffer.set(found, length)
    this.rows = buffer.subarray(0, length + found.length)
  }
}
