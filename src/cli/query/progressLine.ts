import type { Progress } from '../../dataframe/contract.js'

const REDRAW_MILLIS = 200
const CLEAR_LINE = '\r\x1b[K'
/** By task: what goes on, and what is counted. */
const WORDING: Partial<Record<string, [verb: string, unit: string]>> = {
  open: ['Opening', 'files'],
  download: ['Downloading', 'bytes'],
  types: ['Finding column types', 'rows'],
  deletes: ['Applying deletes', 'files'],
  filter: ['Filtering', 'rows'],
  sort: ['Sorting', ''],
  query: ['Reading', 'rows'],
  export: ['Writing', 'rows'],
}

export function counted(count: number, unit: string): string {
  return `${count.toLocaleString('en-US')} ${count === 1 ? unit.slice(0, -1) : unit}`
}

/** One line on stderr that says how far the work is. It is first drawn after a while, so a quick query shows none. */
export class ProgressLine {
  private text = 'Working'
  private isDrawn = false
  private readonly timer: NodeJS.Timeout | undefined

  constructor(isWanted: boolean) {
    const start = performance.now()
    if (!isWanted || !process.stderr.isTTY || process.env.TERM === 'dumb') return
    this.timer = setInterval(() => {
      const line = `${this.text}, ${Math.floor((performance.now() - start) / 1000)} s`
      // A line that wraps could not be cleared.
      process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1))
      this.isDrawn = true
    }, REDRAW_MILLIS).unref()
  }

  readonly report = ({ task, done, total }: Progress): void => {
    const [verb, unit] = this.timer && WORDING[task] || []
    if (verb) this.text = [`${verb}:`, unit && counted(done, unit), total && `(${Math.floor(100 * done / total)}%)`].filter(Boolean).join(' ')
  }

  clear(): void {
    if (this.isDrawn) process.stderr.write(CLEAR_LINE)
    this.isDrawn = false
  }

  stop(): void {
    clearInterval(this.timer)
    this.clear()
  }
}
