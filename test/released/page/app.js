// An app on the built package. `?show=` picks what it draws, and `?props=` gives the table more props, as JSON.
import HighTable, { arrayDataFrame, sortableDataFrame } from 'hightable'
import { SqlWorkbench } from 'hightable/workbench'
import { createElement } from 'react'
import { createRoot } from 'react-dom/client'

const query = new URLSearchParams(location.search)
const rows = ['Oslo', 'Lyon', null].map((city, id) => ({ id, city, price: 1.5, note: 'n', wide: 'w', loose: 'l', back: 'b', extra: 'e' }))
const frame = arrayDataFrame(rows)
const withoutCells = fetch => ({ header: ['id'], numRows: 3, getRowNumber: ({ row }) => ({ value: row }), getCell: () => undefined, fetch })
const table = data => createElement(HighTable, { data, onError: () => undefined, ...JSON.parse(query.get('props') ?? '{}') })

const PAGES = {
  rows: () => table(sortableDataFrame(frame)),
  loading: () => table(withoutCells(() => new Promise(() => undefined))),
  failed: () => table(withoutCells(() => Promise.reject(new Error('No cells today')))),
  workbench: () => createElement(SqlWorkbench, { defaultQuery: 'SELECT \'text\', 12345' }),
}

createRoot(document.getElementById('app')).render(PAGES[query.get('show')]())
