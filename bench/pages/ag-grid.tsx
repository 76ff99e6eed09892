import { InfiniteRowModelModule, ModuleRegistry, type ColDef, type IDatasource } from 'ag-grid-community'
import { AgGridReact } from 'ag-grid-react'
import { cellText, COLUMN_WIDTH, columnNames, ROW_HEIGHT } from './cells.ts'
import { drive } from './scrollDriver.ts'

interface Item { row: number }

ModuleRegistry.registerModules([InfiniteRowModelModule])

drive(shape => {
  const columns = columnNames(shape).map((name): ColDef<Item> => ({
    colId: name,
    headerName: name,
    width: COLUMN_WIDTH,
    valueGetter: ({ data }) => data && cellText(data.row, name),
  }))
  const datasource: IDatasource = {
    getRows(request) {
      const { startRow, endRow } = request
      request.successCallback(Array.from({ length: endRow - startRow }, (_, index): Item => ({ row: startRow + index })), shape.numRows)
    },
  }
  return (
    <AgGridReact
      rowModelType="infinite"
      datasource={datasource}
      infiniteInitialRowCount={shape.numRows}
      columnDefs={columns}
      rowHeight={ROW_HEIGHT}
      animateRows={false}
    />
  )
})
