import { listen } from '../../async/listen.js'
import { runSteps } from '../../async/pause.js'
import { valueBatch, type ColumnBatch } from '../../columns/batch.js'
import { batchValue } from '../../columns/batchValue.js'
import { HEAVY_STEP, inSteps } from '../../columns/steps.js'
import type { BlockCache, ColumnRef, WantedCells } from '../../table/blockCache.js'
import { isEmpty, NO_VALUES, type Change } from '../../table/change.js'
import type { ResolvedValue } from '../../table/contract.js'
import { Table, type ColumnLayer, type Grouper, type Scan, type Slice } from '../../table/table.js'
import { namesOwnRows } from '../../table/view.js'
import type { ColumnType } from '../../values/columnType.js'
import { missingInputError, type Formula } from './formulas.js'

/** What a table's columns are, for as long as the source has this header and these types. */
interface Shape {
  ofHeader: string[]
  ofTypes: unknown
  header: string[]
  types: Record<string, ColumnType> | undefined
  /** Inputs that the source lacks. One that began with no columns could not be checked. */
  missing: string[]
}

/** Gives the values of consecutive batches, for rows that are asked for in order. */
function cursorOver(batches: ColumnBatch[]): (row: number) => unknown {
  let [batch, start] = [0, 0]
  return row => {
    while (row - start >= batches[batch].length) start += batches[batch++].length
    return batchValue(batches[batch], row - start)
  }
}

/** The rows of `source`, with more columns. It keeps no value, so none can be stale. It is its own root, since no worker has the functions. */
export class ComputedTable extends Table implements ColumnLayer {
  private shape: Shape | undefined

  constructor(readonly source: Table, readonly formulas: ReadonlyMap<string, Formula>, cache?: BlockCache) {
    super(cache)
    this.collator = source.collator
    // Nothing says that computed values are unique.
    if (source.keyColumn !== undefined && !formulas.has(source.keyColumn)) this.keyColumn = source.keyColumn
  }

  get header(): string[] { return this.currentShape().header }
  get columnTypes(): Record<string, ColumnType> | undefined { return this.currentShape().types }
  get numRows(): number { return this.source.numRows }
  get complete(): boolean | undefined { return this.source.complete }
  override get metadata(): object | undefined { return this.source.metadata }
  override get unsettled(): Table | undefined { return this.source.unsettled }
  override get ascends(): boolean { return this.source.ascends }
  override get isColumnar(): boolean { return this.source.root.isColumnar }
  override get isLive(): boolean { return this.source.isLive }
  override get columnLayer(): ColumnLayer { return this }
  override get readsByRequest(): boolean { return this.source.readsByRequest }

  /** Has the table hear of its source's changes, until it is closed. */
  follow(): this {
    const { source } = this
    this.upstream = source
    this.lifetime.onClose(source.watch(change => this.update(this.changeOf(change))))
    this.lifetime.onClose(listen(source.events, 'numrowschange', () => this.update(NO_VALUES)))
    this.relay(source)
    this.announceLength()
    return this
  }

  /** A change of the source, as one of this table. */
  private changeOf(change: Change): Change {
    if (isEmpty(change)) return change
    const { rows, columns, moves, renumbering } = change
    const outdated = columns && this.header.filter(name => this.formulas.get(name)?.inputs.some(input => columns.includes(input)) ?? columns.includes(name))
    // The sorts and filters of a live table lie straight on it, whatever is between.
    if (!this.isLive && !namesOwnRows(this.source)) return moves ? { moves } : { columns: outdated }
    return renumbering ? { moves, renumbering: { ...renumbering, values: this.changeOf(renumbering.values) } } : { rows, columns: outdated, moves }
  }

  peek(row: number, column: ColumnRef): ResolvedValue | undefined {
    const { source } = this
    const formula = this.formulaOf(column)
    if (!formula) return source.peek(row, column)
    this.checkInputs(formula, column)
    const cells = formula.inputs.map(input => source.peek(row, input))
    return cells.includes(undefined) ? undefined : { value: formula.compute(input => cells[formula.inputs.indexOf(input)]?.value) }
  }

  async load(range: WantedCells, signal: AbortSignal | undefined): Promise<void> {
    await this.lifetime.run(signal, signal => this.source.load({ ...range, columns: this.inputsOf(range.columns) }, signal))
    // A source need not send events.
    this.announceLength()
  }

  async* scan(scan: Scan): AsyncGenerator<Slice> {
    const { mayMatch, signal } = scan
    const inputs = this.inputsOf(scan.columns)
    // Statistics say nothing of what is computed.
    const isPlain = !scan.columns.some(name => this.formulas.has(name))
    const inner = { ...scan, columns: inputs, borrows: isPlain && scan.borrows, mayMatch: isPlain ? mayMatch : undefined }
    for await (const slice of inputs.length > 0 ? this.source.scan(inner) : blankSlices(scan)) {
      const columns: ColumnBatch[][] = []
      for (const name of scan.columns) columns.push(await this.batchesOf(name, inputs, slice.columns, slice.rowEnd - slice.rowStart, signal))
      yield { ...slice, columns }
    }
  }

  async take(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<ColumnBatch[]> {
    const inputs = this.inputsOf(columns)
    const taken = inputs.length > 0 ? (await this.source.take(inputs, rows, signal)).map(batch => [batch]) : []
    const batches: ColumnBatch[] = []
    for (const column of columns) batches.push(...await this.batchesOf(column, inputs, taken, rows.length, signal))
    return batches
  }

  takeSize(column: ColumnRef, ascends: boolean): number {
    const formula = this.formulaOf(column)
    if (!formula) return this.source.takeSize(column, ascends)
    return formula.inputs.reduce((least, input) => {
      const size = this.source.takeSize(input, ascends)
      return least === 0 || size > 0 && size < least ? size : least
    }, 0)
  }

  override async keep(columns: readonly ColumnRef[], rows: Uint32Array, signal: AbortSignal | undefined): Promise<void> {
    await this.source.keep?.(this.inputsOf(columns), rows, signal)
  }

  override async grow(rowEnd: number, signal: AbortSignal | undefined): Promise<void> {
    await this.source.grow?.(rowEnd, signal)
  }

  override locate(rowNumbers: ArrayLike<number>, signal: AbortSignal | undefined): Promise<ArrayLike<number>> {
    return this.source.locate(rowNumbers, signal)
  }

  override grouper(columns: readonly string[]): Grouper | undefined {
    return columns.some(name => this.formulas.has(name)) ? undefined : this.source.grouper?.(columns)
  }

  override snapshot(): Table | undefined {
    const rows = this.source.snapshot?.()
    return rows && this.over(rows)
  }

  over(rows: Table): Table {
    return new ComputedTable(rows, this.formulas)
  }

  inputsOf<Name extends ColumnRef>(columns: readonly Name[]): (Name | string)[] {
    return [...new Set(columns.flatMap<Name | string>(column => this.formulaOf(column)?.inputs ?? [column]))]
  }

  private formulaOf(column: ColumnRef): Formula | undefined {
    return column === null ? undefined : this.formulas.get(column)
  }

  private checkInputs({ inputs }: Formula, column: ColumnRef): void {
    for (const input of this.currentShape().missing) if (inputs.includes(input)) throw missingInputError(input, column)
  }

  private async batchesOf(column: ColumnRef, inputs: ColumnRef[], batches: ColumnBatch[][], length: number, signal?: AbortSignal): Promise<ColumnBatch[]> {
    const formula = this.formulaOf(column)
    if (!formula) return batches[inputs.indexOf(column)]
    this.checkInputs(formula, column)
    const cursors = new Map(formula.inputs.map(input => [input, cursorOver(batches[inputs.indexOf(input)])]))
    const values = new Array<unknown>(length)
    let row = 0
    const read = (input: string): unknown => cursors.get(input)?.(row)
    await runSteps(inSteps(0, length, HEAVY_STEP, (_, to) => {
      for (; row < to; row++) values[row] = formula.compute(read)
    }), signal)
    return [valueBatch(values)]
  }

  /** Both keep their identity for as long as the source's do. A source with no columns yet has nothing to compute from. */
  private currentShape(): Shape {
    const { source: { header: ofHeader, columnTypes: ofTypes }, formulas, shape } = this
    if (shape?.ofHeader === ofHeader && shape.ofTypes === ofTypes) return shape
    const isWaiting = ofHeader.length === 0 && [...formulas.values()].some(({ inputs }) => inputs.length > 0)
    const types = [
      ...Object.entries(ofTypes ?? {}).filter(([name]) => !formulas.has(name)),
      ...[...formulas].flatMap(([name, { type }]) => type ? [[name, type] as const] : []),
    ]
    const header = shape?.ofHeader === ofHeader ? shape.header : [...new Set([...ofHeader, ...isWaiting ? [] : formulas.keys()])]
    const missing = this.inputsOf([...formulas.keys()]).filter(input => !ofHeader.includes(input))
    return this.shape = { ofHeader, ofTypes, header, missing, types: types.length > 0 ? Object.fromEntries(types) : undefined }
  }
}

const BLANK_ROWS = 8192

function* blankSlices({ rowStart, rowEnd }: Scan): Generator<Slice> {
  for (let row = rowStart; row < rowEnd; row += BLANK_ROWS) yield { rowStart: row, rowEnd: Math.min(row + BLANK_ROWS, rowEnd), columns: [] }
}
