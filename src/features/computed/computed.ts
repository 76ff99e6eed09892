import { computedFrame, recompute, type ComputedDataFrame } from '../../frames/computed/computedFrame.js'
import type { ComputedColumn } from '../../frames/computed/formulas.js'
import type { GridModel } from '../../grid/gridModel.js'
import type { TableSource } from '../../grid/tableSource.js'
import type { ListedColumn } from '../../react/columnProps.js'
import type { FeatureCode, Host } from '../../react/feature.js'
import type { ReadableFrame } from '../../table/contract.js'
import { scanRows } from '../../table/scanTable.js'
import { tableOf } from '../../table/tableOf.js'
import { sameValue } from '../../values/sameValue.js'
import { Layer, useKept, usePlugin } from '../usePlugin.js'

/** Milliseconds after a render in which another may follow. */
const CHECK_DELAY = 250
const SAMPLE_ROWS = 100

type Value = ComputedColumn['value']

function differ(a: Value, b: Value, from: readonly string[], values: unknown[]): boolean {
  const record = Object.fromEntries(from.map((name, at) => [name, values[at]]))
  const [first, second] = [a, b].map(value => {
    try {
      return value(record)
    } catch (thrown) {
      return String(thrown)
    }
  })
  return !sameValue(first, second)
}

/** All rows where they are at hand. Otherwise the screen's have to do, or under groups, which may all be closed, the first. */
async function* comparedRows(frame: ReadableFrame, from: readonly string[], isGrouped: boolean, signal: AbortSignal): AsyncGenerator<unknown[][]> {
  const table = tableOf(frame)
  if (from.every(input => table.takeSize(input, true) === 0)) {
    yield* scanRows(table, { columns: from, rowEnd: table.numRows, signal })
  } else if (isGrouped) {
    const length = Math.min(SAMPLE_ROWS, frame.numRows)
    await frame.fetch?.({ rowStart: 0, rowEnd: length, columns: [...from], signal })
    yield Array.from({ length }, (_, row) => from.map((column): unknown => frame.getCell({ row, column })?.value))
  }
}

/**
 * The frame with the computed columns. An inline `value` is a new function at each render, and mostly means the same: taking each
 * for a change would sort the rows again every time. So a new one is compared with the last, by what it gives.
 */
class ComputedColumns {
  readonly #layer = new Layer<ComputedDataFrame>()
  /** The frame calls the latest of each. */
  readonly #latest = new Map<string, Value>()
  /** Those that the frame's orders and filters were made with. */
  readonly #applied = new Map<string, Value>()
  #check: { timer: ReturnType<typeof setTimeout>, controller: AbortController } | undefined

  constructor(private readonly model: GridModel) {}

  derive(source: TableSource, all: readonly ListedColumn[]): TableSource {
    const columns = all.flatMap(({ name, from = [], value, type }) => value ? { name, from, value, type: typeof type === 'string' ? { kind: type } : type } : [])
    const renewed = columns.filter(({ name, value }) => this.#latest.get(name) !== value)
    for (const { name, value } of renewed) this.#latest.set(name, value)
    const next = this.#layer.over(source, [JSON.stringify(columns)], () => {
      for (const { name, value } of columns) this.#applied.set(name, value)
      const entries = columns.map(({ name, from, type }): [string, ComputedColumn] => [name, { from, type, value: record => this.#latest.get(name)?.(record) }])
      return computedFrame(source.frame, Object.fromEntries(entries))
    })
    const doubtful = columns.filter(({ name, value }) => this.#applied.get(name) !== value)
    if (renewed.length === 0 || doubtful.length === 0) return next
    for (const column of doubtful) if (this.#differsOnScreen(column)) this.#apply(column)
    this.#stopCheck()
    const controller = new AbortController()
    // A check that a change overtakes is made again after the next render.
    this.#check = { controller, timer: setTimeout(() => { this.#compareAll(doubtful, controller.signal).catch(() => undefined) }, CHECK_DELAY) }
    return next
  }

  close(): void {
    this.#stopCheck()
    this.#layer.close()
  }

  #stopCheck(): void {
    clearTimeout(this.#check?.timer)
    this.#check?.controller.abort()
  }

  #apply({ name, value }: NamedColumn): void {
    this.#applied.set(name, value)
    if (this.#layer.frame) recompute(this.#layer.frame, [name])
  }

  #differsOnScreen({ name, from, value }: NamedColumn): boolean {
    const { frame, orderBy, rows } = this.model.view
    const applied = this.#applied.get(name) ?? value
    if (String(applied) !== String(value)) return true
    return from.every(column => frame.header.includes(column)) && rows.some(({ row }) => {
      const cells = from.map(column => row < frame.numRows ? frame.getCell({ row, column, orderBy }) : undefined)
      return !cells.includes(undefined) && differ(applied, value, from, cells.map((cell): unknown => cell?.value))
    })
  }

  /** Rows off the screen matter only to an order, a filter, groups or totals. */
  async #compareAll(columns: NamedColumn[], signal: AbortSignal): Promise<void> {
    const { frame } = this.#layer
    const { source: { filter, outline, footerRows }, view: { orderBy } } = this.model
    if (!frame || !(filter ?? orderBy ?? outline ?? footerRows)) return
    for (const column of columns) {
      const { name, from, value } = column
      const applied = this.#applied.get(name) ?? value
      if (applied === value) continue
      for await (const rows of comparedRows(frame, from, outline !== undefined, signal)) {
        if (!rows.some(values => differ(applied, value, from, values))) continue
        this.#apply(column)
        break
      }
    }
  }
}

interface NamedColumn extends Pick<ComputedColumn, 'from' | 'value'> { name: string }

function Computing({ model, props: { columns = [] } }: Host): null {
  const kept = useKept(model, () => new ComputedColumns(model))
  usePlugin(model, 'computed', { derive: source => kept.derive(source, columns) })
  return null
}

export const computed: FeatureCode = { Overlay: Computing }
