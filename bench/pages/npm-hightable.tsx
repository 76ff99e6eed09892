import HighTable, { type DataFrame } from 'npm-hightable'
import 'npm-hightable/src/HighTable.css'
import { cellText, COLUMN_WIDTH, columnNames } from './cells.ts'
import { drive } from './scrollDriver.ts'

drive(shape => {
  const header = columnNames(shape)
  const data: DataFrame = {
    columnDescriptors: header.map(name => ({ name })),
    numRows: shape.numRows,
    getRowNumber: ({ row }) => ({ value: row }),
    getCell: ({ row, column }) => ({ value: cellText(row, column) }),
  }
  // Its rows are always 33 px high.
  return <HighTable data={data} columnConfiguration={Object.fromEntries(header.map(name => [name, { minWidth: COLUMN_WIDTH }]))} />
})
