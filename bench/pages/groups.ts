import { aggregateDataFrame, arrayDataFrame, type DataFrame } from 'hightable/dataframe'
import { parquetDataFrame } from 'hightable/parquet'
import { parquetReadObjects } from 'hyparquet'
import { CASES, type Case, type Outcome } from './groupCases.ts'
import { watched, type Watched } from './taskWatch.ts'

type Grouping = (name: Case) => Promise<Outcome> | Outcome

const sumOf = (columns: Iterable<unknown>[]): number => Math.round(columns.flatMap(column => [...column]).map(Number).reduce((a, b) => a + b, 0))
const rowsOf = async (file: File): Promise<Record<string, unknown>[]> => parquetReadObjects({ file: await file.arrayBuffer() })

function withHighTable(frame: DataFrame): Grouping {
  return async name => {
    const result = await aggregateDataFrame(frame, CASES[name])
    const totals = 'pivot' in CASES[name] ? result.header.slice(1) : ['total']
    const columns = totals.map(column => Array.from({ length: result.numRows }, (_, row): unknown => result.getCell({ row, column })?.value))
    result.close()
    return [result.numRows, sumOf(columns)]
  }
}

/** Each loads the rows into its own form, which is not timed. */
const contenders: Record<string, (file: File) => Promise<Grouping>> = {
  'Open file': async file => withHighTable(await parquetDataFrame(await file.arrayBuffer())),
  'Row objects': async file => withHighTable(arrayDataFrame(await rowsOf(file))),

  async Arquero(file) {
    const { from, op } = await import('arquero')
    const table = from(await rowsOf(file))
    return name => {
      const grouped = table.groupby(CASES[name].groupBy)
      const isPivot = 'pivot' in CASES[name]
      const result = isPivot ? grouped.pivot('zone', { total: op.sum('amount') }) : grouped.rollup({ rows: op.count(), total: op.sum('amount'), mean: op.mean('quantity') })
      return [result.numRows(), sumOf((isPivot ? result.columnNames().slice(1) : ['total']).map(column => result.array(column) as unknown[]))]
    }
  },

  async Perspective(file) {
    const { default: perspective } = await import('@perspective-dev/client/inline')
    const table = await (await perspective.worker()).table({ zone: 'string', customer: 'string', product: 'integer', amount: 'float', quantity: 'integer' })
    await table.update(await rowsOf(file))
    return async name => {
      const columns = 'pivot' in CASES[name] ? { split_by: ['zone'], columns: ['amount'] } : { columns: ['product', 'amount', 'quantity'] }
      const view = await table.view({ group_by: CASES[name].groupBy, aggregates: { product: 'count', amount: 'sum', quantity: 'avg' }, ...columns })
      // Its first row is the grand total.
      const result = await view.to_columns({ start_row: 1 }) as Record<string, unknown[]>
      const totals = Object.keys(result).filter(column => column.endsWith('amount')).map(column => result[column])
      await view.delete()
      return [totals[0].length, sumOf(totals)]
    }
  },
}

const input = Object.assign(document.body.appendChild(document.createElement('input')), { type: 'file' })
const picked = (): File => input.files?.[0] as File

Object.assign(window, {
  /** Each case in turn, after one of them has been run unseen, so that code is compiled. */
  async timeLoaded(contender: string): Promise<Watched<Outcome>[]> {
    const group = await contenders[contender](picked())
    await group('8 groups')
    const results: Watched<Outcome>[] = []
    for (const name of Object.keys(CASES)) results.push(await watched(async () => group(name as Case)))
    return results
  },
  timeCold: (name: Case): Promise<Watched<Outcome>> => watched(async () => withHighTable(await parquetDataFrame(picked()))(name)),
})
