// An app writes its own frame and its own engine, and passes our helpers around as functions.
import HighTable, {
  arrayDataFrame,
  exportDataFrame,
  filterDataFrame,
  sortableDataFrame,
  useDataFrame,
  type DataFrame,
  type OrderBy,
  type ResolvedValue,
} from 'hightable'
import { engineDataFrame, type Engine } from 'hightable/engines'

const arrays = [[{ id: 1 }], [{ id: 2, city: 'Oslo' }]]
export const frames: DataFrame[] = arrays.map(arrayDataFrame)
export const later: Promise<DataFrame> = Promise.resolve(arrays[0]).then(arrayDataFrame)

let reassigned = arrayDataFrame([{ id: 1 }])
reassigned = arrayDataFrame([{ city: 'Oslo' }])
export const byAnyName = (column: string) => reassigned.getCell({ row: 0, column })?.value.anything

const least: DataFrame = {
  header: ['n'],
  numRows: 3,
  getRowNumber: ({ row }) => ({ value: row }),
  getCell: ({ row, column }) => ({ value: column.repeat(row) }),
  fetch: () => Promise.resolve(),
}

class Squares implements DataFrame {
  header = ['square']
  numRows = 1e9
  metadata = { source: 'arithmetic' }
  eventTarget = new EventTarget()
  sortable = true
  multiSort = false
  complete = true
  columnTypes = { square: { kind: 'integer', bits: 64, signed: true } } as const

  getRowNumber({ row, orderBy }: { row: number, orderBy?: OrderBy }): ResolvedValue<number> {
    return { value: orderBy?.direction === 'descending' ? this.numRows - 1 - row : row }
  }

  getCell(at: { row: number, column: string, orderBy?: OrderBy }): ResolvedValue<bigint> {
    return { value: BigInt(this.getRowNumber(at).value) ** 2n }
  }

  async fetch({ signal }: { rowStart: number, rowEnd: number, columns?: string[], orderBy?: OrderBy, signal?: AbortSignal }): Promise<void> {
    signal?.throwIfAborted()
  }

  async locateRows({ rowNumbers, orderBy }: { rowNumbers: ArrayLike<number>, orderBy?: OrderBy }): Promise<number[]> {
    return Array.from(rowNumbers, row => this.getRowNumber({ row, orderBy }).value)
  }
}

const spread: DataFrame = { ...sortableDataFrame(least), getCell: at => least.getCell(at) }
export const exported = new Response(exportDataFrame(filterDataFrame(spread, { column: 'n', op: 'is not null' }), { format: 'csv' }))

const engine: Engine = {
  open: async (query, { key, signal }) => ({
    columns: [{ name: key?.[0] ?? query, type: { kind: 'string' } }],
    isLive: false,
    count: async () => signal?.aborted ? 0 : 1,
    read: async ({ rowStart, rowEnd, columns, orderBy, numbered }) =>
      ({ columns: columns.map(() => [rowEnd, orderBy?.column]), rowNumbers: numbered ? [rowStart] : undefined }),
    locate: async rowNumbers => new Map(rowNumbers.map(rowNumber => [rowNumber, rowNumber])),
    where: () => undefined,
    close: () => undefined,
  }),
  close: async () => undefined,
}

export function Tables() {
  const { data, error, loading } = useDataFrame(signal => engineDataFrame({ engine, query: 'SELECT 1', signal }), [])
  if (loading || error) return error?.message
  return <HighTable data={data ?? new Squares()} />
}
