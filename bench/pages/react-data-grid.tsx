import { DataGrid, type Column } from 'react-data-grid'
import 'react-data-grid/lib/styles.css'
import { cellText, COLUMN_WIDTH, columnNames, ROW_HEIGHT } from './cells.ts'
import { drive } from './scrollDriver.ts'

drive(shape => {
  const rows = Array.from({ length: shape.numRows }, (_, row) => row)
  const columns = columnNames(shape).map((name): Column<number> => ({ key: name, name, width: COLUMN_WIDTH, renderCell: ({ row }) => cellText(row, name) }))
  return <DataGrid rows={rows} columns={columns} rowHeight={ROW_HEIGHT} style={{ height: '100%' }} />
})
