import { filterDataFrame, liveDataFrame } from 'hightable/dataframe'
import { someOrders } from '../../someOrders'

const orders = liveDataFrame({ key: 'id', rows: someOrders() })

export async function POST(request: Request) {
  const { id, rowStart, rowEnd, orderBy, filter = { and: [] } } = await request.json()
  if (request.url.endsWith('/delete')) {
    orders.remove([id])
    return Response.json({})
  }
  const passing = filterDataFrame(orders, filter)
  await passing.finish()
  await passing.fetch({ rowStart, rowEnd, orderBy })
  const rows = Array.from({ length: Math.max(0, Math.min(rowEnd, passing.numRows) - rowStart) }, (_, at) =>
    Object.fromEntries(orders.header.map(column => [column, passing.getCell({ row: rowStart + at, column, orderBy })?.value])))
  const total = passing.numRows
  passing.close()
  return Response.json({ rows, total })
}
