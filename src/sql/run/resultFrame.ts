import { valueBytes } from '../../columns/batch.js'
import { argumentChecks } from '../../dataframe/checkArguments.js'
import type { GrowingDataFrame, OrderBy } from '../../dataframe/contract.js'
import { abortable } from '../../dataframe/errors.js'
import { inParallel } from '../../dataframe/inParallel.js'
import { Lifetime } from '../../dataframe/lifetime.js'
import { isPauseDue, pause } from '../../dataframe/pause.js'
import { sortableDataFrame, type SortableDataFrame } from '../../dataframe/sortableDataFrame.js'
import { streamDataFrame } from '../../dataframe/streamDataFrame.js'
import { withTraits } from '../../dataframe/traits.js'
import type { Result } from '../bind/scope.js'
import { LazyCell, PARALLEL_CALLS, type Row } from '../expressions/evaluate.js'
import { located } from '../queryError.js'
import { LAZY_BYTES, rowsBytes } from './memoryBudget.js'
import { CHUNK_ROWS, type Run } from './relation.js'

/** Cells that settle within this many milliseconds share one event. */
const ANNOUNCE_MILLIS = 16

/** Keeps the rows of a result as they are pulled, and works out a lazy cell when it is fetched. The names of its columns have to be unique. */
export function resultFrame({ relation, columns }: Result, run: Run, query: string): SortableDataFrame {
  const ids = new Map(columns.map(({ name, id }) => [name, id]))
  const holding = run.memory.holding()
  const lifetime = new Lifetime()
  let announcement: ReturnType<typeof setTimeout> | undefined
  /** Known before the rows have been pulled, as it is for finished groups. */
  let length: number | undefined

  function setLength(known: number | undefined): void {
    if (known === length) return
    length = known
    stream.eventTarget.dispatchEvent(new Event('numrowschange'))
  }

  async function* rows(): AsyncGenerator<Row> {
    try {
      for await (const chunk of relation.rows([...ids.values()], run, setLength)) {
        holding.add(rowsBytes(chunk))
        yield* chunk
      }
    } catch (error) {
      // A part must not pass for the whole.
      if (!run.signal.aborted) setLength(undefined)
      throw located(error, query)
    }
  }
  const stream = streamDataFrame({ header: [...new Set(ids.values())], rows: rows() })
  const storedCell = (row: number, column: string): unknown => stream.getCell({ row, column: ids.get(column) ?? column })?.value

  async function pull(rowEnd: number, signal: AbortSignal): Promise<void> {
    await stream.fetch({ rowStart: 0, rowEnd, columns: [], signal })
    // Nobody asks past a known end, and only that has the query let go of what it holds.
    if (stream.numRows === length) await stream.fetch({ rowStart: 0, rowEnd: length + 1, columns: [], signal })
  }

  function announce(): void {
    if (announcement === undefined) return
    clearTimeout(announcement)
    announcement = undefined
    stream.eventTarget.dispatchEvent(new Event('resolve'))
  }

  /** A cell that fails harms no other. The first failure is thrown once all the rest are there. */
  async function load(rowStart: number, rowEnd: number, rowNumberOf: (row: number) => number, names: string[], signal: AbortSignal): Promise<void> {
    const failures: unknown[] = []
    async function loadCell(cell: LazyCell, signal: AbortSignal): Promise<void> {
      if (isPauseDue()) await pause(signal)
      const value = await cell.read().catch((error: unknown) => void failures.push(error))
      announcement ??= setTimeout(announce, ANNOUNCE_MILLIS)
      holding.add(Math.max(0, valueBytes(value) - LAZY_BYTES))
    }
    // Each column goes at its own pace, so that a slow function holds up no other.
    async function loadColumn(column: string): Promise<void> {
      for (let start = rowStart; start < rowEnd; start += CHUNK_ROWS) {
        await pause(signal)
        const cells = Array.from({ length: Math.min(CHUNK_ROWS, rowEnd - start) }, (_, index) => storedCell(rowNumberOf(start + index), column))
        await inParallel(cells.filter((cell): cell is LazyCell => cell instanceof LazyCell && !cell.resolved), PARALLEL_CALLS, signal, loadCell)
      }
    }
    await abortable(Promise.all(names.map(loadColumn)), signal).finally(announce)
    if (failures.length > 0) throw located(failures[0], query)
  }

  const header = [...ids.keys()]
  const unsorted = withTraits<GrowingDataFrame>({ keepsRowNumbers: true, sparse: true }, {
    header,
    get numRows() { return stream.complete ? stream.numRows : Math.max(stream.numRows, length ?? 0) },
    get complete() { return stream.complete || length !== undefined },
    columnTypes: Object.fromEntries(columns.flatMap(({ name, type }) => type ? [[name, type] as const] : [])),
    eventTarget: stream.eventTarget,
    getRowNumber(at) {
      check.row(at)
      return { value: at.row }
    },
    getCell({ row, column }) {
      check.row({ row })
      check.column(column)
      if (row >= stream.numRows) return undefined
      const cell = storedCell(row, column)
      return cell instanceof LazyCell ? cell.resolved : { value: cell ?? null }
    },
    async fetch(want) {
      check.fetch(want)
      const { rowStart, rowEnd, columns: names = header } = want
      await lifetime.run(want.signal, async signal => {
        await pull(rowEnd, signal)
        await load(rowStart, Math.min(rowEnd, stream.numRows), row => row, names, signal)
      })
    },
    finish: () => stream.finish(),
    close() {
      lifetime.close()
      stream.close()
    },
  })
  const check = argumentChecks(unsorted)

  // A sorted view would copy whole blocks of cells, and so run functions for rows that nobody asked for. Only its order is used.
  const frame = sortableDataFrame(unsorted)
  const plain = { ...frame }
  const checkSorted = argumentChecks(frame)
  const rowNumberAt = (row: number, orderBy: OrderBy | undefined): number | undefined => frame.getRowNumber({ row, orderBy })?.value
  frame.getCell = ({ row, column, orderBy }) => {
    const rowNumber = rowNumberAt(row, orderBy)
    check.column(column)
    return rowNumber === undefined ? undefined : unsorted.getCell({ row: rowNumber, column })
  }
  frame.fetch = async want => {
    const { rowStart, rowEnd, columns: names = header, orderBy } = want
    if (!orderBy) return plain.fetch(want)
    checkSorted.fetch(want)
    await lifetime.run(want.signal, async signal => {
      await plain.fetch({ ...want, columns: [], signal })
      await pull(frame.numRows, signal)
      await load(rowStart, Math.min(rowEnd, stream.numRows), row => rowNumberAt(row, orderBy) ?? row, names, signal)
    })
  }
  frame.finish = () => unsorted.finish()
  frame.close = () => {
    plain.close()
    unsorted.close()
  }
  return withTraits({ keepsRowNumbers: true, sparse: true }, frame)
}
