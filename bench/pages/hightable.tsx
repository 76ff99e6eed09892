import HighTable, { sortableDataFrame } from 'hightable'
import { cellText, COLUMN_WIDTH, columnNames, ROW_HEIGHT } from './cells.ts'
import { drive } from './scrollDriver.ts'

function hear(): void {
  // The table does the work of reporting, and the page none.
}

// Every feature that costs anything while scrolling is on.
drive(shape => {
  const header = columnNames(shape)
  const data = sortableDataFrame({
    header,
    numRows: shape.numRows,
    getRowNumber: ({ row }) => ({ value: row }),
    getCell: ({ row, column }) => ({ value: cellText(row, column) }),
    fetch: () => Promise.resolve(),
  })
  return (
    <HighTable
      data={data}
      rowHeight={ROW_HEIGHT}
      columnConfiguration={Object.fromEntries(header.map((name, index) => [name, { width: COLUMN_WIDTH, pinned: index === 0 ? 'start' : undefined }]))}
      defaultSelection={{ ranges: Array.from({ length: 100 }, (_, index) => ({ start: index * 10, end: index * 10 + 2 })) }}
      getRowClassName={({ rowNumber }) => rowNumber % 7 === 0 ? 'seventh' : undefined}
      cacheKey="bench"
      find
      onSelectionChange={hear}
      onOrderByChange={hear}
      onColumnLayoutChange={hear}
      onActiveCellChange={hear}
      onViewportChange={hear}
      onDoubleClickCell={hear}
      onCellContextMenu={hear}
    />
  )
})
