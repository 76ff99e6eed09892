import HighTable, { type DataFrame } from 'npm-hightable'
import 'npm-hightable/src/HighTable.css'
import { cellText, COLUMN_WIDTH, header, NUM_ROWS } from './cells.ts'
import { drive } from './scrollDriver.ts'

const data: DataFrame = {
  columnDescriptors: header.map(name => ({ name })),
  numRows: NUM_ROWS,
  getRowNumber: ({ row }) => ({ value: row }),
  getCell: ({ row, column }) => ({ value: cellText(row, column) }),
}
const columns = Object.fromEntries(header.map(name => [name, { minWidth: COLUMN_WIDTH }]))

// Its rows are always 33 px high.
await drive(<HighTable data={data} columnConfiguration={columns} />)
