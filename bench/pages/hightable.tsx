import HighTable, { type DataFrame } from 'hightable'
import { cellText, COLUMN_WIDTH, header, NUM_ROWS, ROW_HEIGHT } from './cells.ts'
import { drive } from './scrollDriver.ts'

const data: DataFrame = {
  header,
  numRows: NUM_ROWS,
  getRowNumber: ({ row }) => ({ value: row }),
  getCell: ({ row, column }) => ({ value: cellText(row, column) }),
  fetch: () => Promise.resolve(),
}
const columns = Object.fromEntries(header.map(name => [name, { width: COLUMN_WIDTH }]))

await drive(<HighTable data={data} rowHeight={ROW_HEIGHT} columnConfiguration={columns} />)
