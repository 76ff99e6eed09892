import HighTable, { type ReadableFrame } from 'hightable'
import { chatText, WRAPPED_COLUMNS, WRAPPED_ROWS, WRAPPED_WIDTH } from './chatText.ts'
import { driveWrapped } from './wrappedDriver.tsx'

const data: ReadableFrame = {
  header: WRAPPED_COLUMNS,
  numRows: WRAPPED_ROWS,
  getRowNumber: ({ row }) => ({ value: row }),
  getCell: ({ row, column }) => ({ value: chatText(row, column) }),
}

driveWrapped(<HighTable data={data} rowHeight="auto" columns={WRAPPED_COLUMNS.map(name => ({ name, wrap: true, width: WRAPPED_WIDTH }))} />)
