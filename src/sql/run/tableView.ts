import { argumentChecks } from '../../dataframe/checkArguments.js'
import type { Filter } from '../../dataframe/compileFilter.js'
import type { GrowingDataFrame, OrderBy, ReadableFrame } from '../../dataframe/contract.js'
import { abortable } from '../../dataframe/errors.js'
import { filterDataFrame } from '../../dataframe/filterDataFrame.js'
import { followSource } from '../../dataframe/followSource.js'
import { readToEnd } from '../../dataframe/growth.js'
import { Lifetime } from '../../dataframe/lifetime.js'
import { columnTypeOf } from '../../dataframe/readBatches.js'
import { sortableDataFrame } from '../../dataframe/sortableDataFrame.js'
import { takeColumn } from '../../dataframe/takeColumn.js'
import { traitsOf, withTraits, type BatchReader, type FrameTraits } from '../../dataframe/traits.js'
import { markGuessed, unsettledFile, WideningEvent } from '../../dataframe/widening.js'
import type { ViewOrigin } from './viewRecordIds.js'

/** Which rows of a table, in what order. The slice comes last. */
export interface RowChoice { filter?: Filter, orderBy?: OrderBy, offset: number, limit: number }

export type TableView = GrowingDataFrame & { origin: ViewOrigin }

function shiftedReader(traits: FrameTraits, nameOf: (column: string) => string, choice: RowChoice): BatchReader | undefined {
  const { orderBy, offset, limit } = choice
  const { batches } = traits
  if (!batches || orderBy && !traits.batchesInOrder) return undefined
  const { blockRows, bounds, segmentEnd } = batches
  const readMany = orderBy ? undefined : batches.readMany?.bind(batches)
  const reader = async (signal: AbortSignal | undefined): Promise<BatchReader> => orderBy && await traits.batchesInOrder?.(orderBy, signal) || batches
  return {
    scatters: orderBy ? true : batches.scatters,
    hasSmallSegments: batches.hasSmallSegments,
    blockRows: blockRows && (column => blockRows(nameOf(column))),
    segmentEnd: segmentEnd && !orderBy ? row => Math.min(segmentEnd(row + offset) - offset, limit) : undefined,
    sliceEnd: (column, rowStart) => orderBy ? Infinity : batches.sliceEnd(nameOf(column), rowStart + offset) - offset,
    read: async (column, rowStart, rowEnd, signal, pass) =>
      (await reader(signal)).read(nameOf(column), rowStart + offset, rowEnd + offset, signal, pass && { ...pass, rowEnd: pass.rowEnd + offset }),
    readMany: readMany && ((columns, rowStart, rowEnd, signal) => readMany(columns.map(nameOf), rowStart + offset, rowEnd + offset, signal)),
    take: async (column, rows, signal) => takeColumn(await reader(signal), nameOf(column), offset ? rows.map(row => row + offset) : rows, signal),
    bounds: bounds && !orderBy && offset === 0 && limit === Infinity ? (column, ...rest) => bounds(nameOf(column), ...rest) : undefined,
  }
}

/**
 * Some rows and columns of a table, with no copy of them. `columns` maps each of its names to one of the table's. Its rows
 * are numbered from 0, and closing it leaves the table open.
 */
export function tableView(table: ReadableFrame, columns: Map<string, string>, choice: RowChoice): TableView {
  const { filter, orderBy, offset, limit } = choice
  const matches = filter && filterDataFrame(table, filter)
  const sorted = orderBy && sortableDataFrame(matches ?? table)
  const source = sorted ?? matches ?? table
  const header = [...columns.keys()]
  const nameOf = (column: string): string => columns.get(column) ?? column
  const eventTarget = new EventTarget()
  const lifetime = new Lifetime()
  let types: { ofTable: unknown, own: NonNullable<TableView['columnTypes']> } | undefined

  function announce(): void {
    const state = [frame.numRows, frame.complete].join()
    if (state === announced) return
    announced = state
    eventTarget.dispatchEvent(new Event('numrowschange'))
  }

  async function load(rowStart: number, rowEnd: number, names: string[], order: OrderBy | undefined, signal: AbortSignal): Promise<void> {
    const end = Math.min(offset + Math.min(rowEnd, limit), source.complete === false ? Infinity : source.numRows)
    // An empty range may still ask a growing frame for the rows before it.
    if (offset + rowStart >= end && frame.complete) return
    const want = { rowStart: Math.min(offset + rowStart, end), rowEnd: end, columns: [...new Set(names.map(nameOf))], orderBy: order, signal }
    await abortable(Promise.resolve(source.fetch?.(want)), signal)
    // A source need not send events.
    announce()
    eventTarget.dispatchEvent(new Event('resolve'))
  }

  const frame: TableView = {
    origin: { source, orderBy, offset },
    header,
    get numRows() { return Math.max(0, Math.min(source.numRows - offset, limit)) },
    get complete() { return source.complete !== false || frame.numRows === limit },
    get columnTypes() {
      if (!types || types.ofTable !== table.columnTypes) {
        const known = header.flatMap(column => [columnTypeOf(table, nameOf(column))].flatMap(type => type ? [[column, type] as const] : []))
        types = { ofTable: table.columnTypes, own: Object.fromEntries(known) }
        markGuessed(types.own, () => unsettledFile(table))
      }
      return types.own
    },
    eventTarget,
    getRowNumber(at) {
      check.row(at)
      return { value: at.row }
    },
    getCell(at) {
      check.row(at)
      check.column(at.column)
      return source.getCell({ row: at.row + offset, column: nameOf(at.column), orderBy })
    },
    async fetch(want) {
      check.fetch(want)
      const { rowStart, rowEnd, columns: names = header } = want
      // How many rows there are does not depend on their order.
      await lifetime.run(want.signal, signal => load(rowStart, rowEnd, names, names.length > 0 ? orderBy : undefined, signal))
    },
    finish: () => lifetime.run(undefined, async signal => {
      await readToEnd(frame, signal)
      if (orderBy) await load(0, 1, [], orderBy, signal)
    }),
    close() {
      lifetime.close()
      unfollow()
      sorted?.close()
      matches?.close()
    },
  }
  const check = argumentChecks(frame)
  let announced = [frame.numRows, frame.complete].join()
  const unfollow = followSource(source, eventTarget, {
    update: event => eventTarget.dispatchEvent(event instanceof WideningEvent && !orderBy ? new WideningEvent() : new Event('update')),
    numrowschange: announce,
  })
  const traits = traitsOf(source)
  const isPlain = !orderBy && offset === 0 && limit === Infinity && header.every(column => nameOf(column) === column)
  return withTraits({
    batches: shiftedReader(traits, nameOf, choice),
    keepsCells: !orderBy && traits.keepsCells,
    keepsRowNumbers: true,
    growsInBulk: traits.growsInBulk,
    sparse: orderBy ? true : traits.sparse,
    delegate: isPlain ? traits.delegate : undefined,
  }, frame)
}
