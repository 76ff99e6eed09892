import { useVirtualizer } from '@tanstack/react-virtual'
import { useRef, type ReactElement } from 'react'
import { cellText, COLUMN_WIDTH, columnNames, ROW_HEIGHT } from './cells.ts'
import { drive } from './scrollDriver.ts'

/** Two virtualizers with their defaults, and a div for each row and cell: no header, no lines, no roles. */
function Grid({ numRows, header }: { numRows: number, header: string[] }): ReactElement {
  const scrollerRef = useRef<HTMLDivElement>(null)
  const getScrollElement = (): HTMLElement | null => scrollerRef.current
  // eslint-disable-next-line react-hooks/incompatible-library -- no page here is built with React Compiler
  const rows = useVirtualizer({ count: numRows, getScrollElement, estimateSize: () => ROW_HEIGHT })
  const columns = useVirtualizer({ horizontal: true, count: header.length, getScrollElement, estimateSize: () => COLUMN_WIDTH })
  const drawnColumns = columns.getVirtualItems()
  return (
    <div ref={scrollerRef} style={{ height: '100%', overflow: 'auto', contain: 'strict', font: '13px system-ui, sans-serif' }}>
      <div style={{ position: 'relative', height: rows.getTotalSize(), width: columns.getTotalSize() }}>
        {rows.getVirtualItems().map(row => (
          <div key={row.key} style={{ position: 'absolute', top: 0, transform: `translateY(${row.start}px)` }}>
            {drawnColumns.map(column => (
              <div key={column.key} style={{ position: 'absolute', left: column.start, width: column.size, height: row.size }}>
                {cellText(row.index, header[column.index])}
              </div>
            ))}
          </div>
        ))}
      </div>
    </div>
  )
}

drive(shape => <Grid numRows={shape.numRows} header={columnNames(shape)} />)
