import type { Progress } from '../async/progress.js'

/** What a terminal would obey rather than show: C0, DEL and C1, line separators, and the marks that reorder text. */
const CONTROL = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu
const SHORT_ESCAPES: Partial<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }

/** Text with its control characters written as JSON writes them, except those in `kept`. */
export function printable(text: string, kept = ''): string {
  return text.replace(CONTROL, mark => kept.includes(mark) ? mark : SHORT_ESCAPES[mark] ?? `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** A message on stderr. It may quote a file's names or values, so it is made printable. */
export function say(message: string): void {
  process.stderr.write(`hightable: ${printable(message, '\n')}\n`)
}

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
