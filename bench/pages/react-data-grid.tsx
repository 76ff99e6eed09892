import { DataGrid, type Column } from 'react-data-grid'
import 'react-data-grid/lib/styles.css'
import { cellText, COLUMN_WIDTH, header, NUM_ROWS, ROW_HEIGHT } from './cells.ts'
import { drive } from './scrollDriver.ts'

const rows = Array.from({ length: NUM_ROWS }, (_, row) => row)
const columns = header.map((name): Column<number> => ({ key: name, name, width: COLUMN_WIDTH, renderCell: ({ row }) => cellText(row, name) }))

await drive(<DataGrid rows={rows} columns={columns} rowHeight={ROW_HEIGHT} style={{ height: '100%' }} />)
