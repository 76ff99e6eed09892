import type { ReactElement } from 'react'
import type { GridView } from '../grid/gridView.js'
import type { RowView } from '../grid/rowView.js'
import { clamp } from '../grid/scrollMap.js'
import { isRowSelected } from '../grid/rowSelection.js'
import type { TableProps } from './props.js'
import { Row, type RowSetting } from './Row.js'

/** Transforms are 32-bit floats, so rows are placed from a nearby origin, which moves in strides of this many rows. */
const ORIGIN_ROWS = 8192

interface BodyProps extends Pick<TableProps, 'getRowClassName'> {
  view: GridView
  width: string
  setting: RowSetting
}

/**
 * The window holds the drawn rows, and scrolls natively with the spacer. It is sticky at both of its far edges: if
 * the browser scrolls further than React has drawn, the window stops at the viewport's edge and no blank shows.
 */
export function Body({ view, width, setting, getRowClassName }: BodyProps): ReactElement {
  const { rows, rowStart, rowEnd, rowsTop, rowHeight, spacerHeight, size, cursor, range, selection } = view
  const origin = rowStart - rowStart % ORIGIN_ROWS
  const height = (rowEnd - rowStart) * rowHeight
  const overhang = Math.max(0, height - size.height)
  const isWaiting = rows.some(({ row, cells }) => row >= rowStart && row < rowEnd && cells.some(({ state }) => state === 'loading'))

  function drawRow(rowView: RowView): ReactElement {
    const { key, row, rowNumber } = rowView
    // A row that is away waits just outside the window. Its true place may lie beyond the spacer.
    const placedRow = clamp(row, rowStart - 1, rowEnd)
    const rowRange = range && row >= range.rowStart && row < range.rowEnd ? range : undefined
    return (
      <Row
        key={key}
        view={rowView}
        setting={setting}
        top={(placedRow - origin) * rowHeight}
        className={rowNumber === undefined ? undefined : getRowClassName?.({ row, rowNumber })}
        isAway={row < rowStart || row >= rowEnd}
        isSelected={selection && isRowSelected(selection, rowView)}
        cursor={row === cursor.row ? cursor.position : undefined}
        rangeStart={rowRange?.start}
        rangeEnd={rowRange?.end}
      />
    )
  }

  return (
    <div role="rowgroup" className="hightable-body" style={{ width, height: spacerHeight }}>
      <div className="hightable-ruler" />
      <div style={{ height: rowsTop }} />
      <div className="hightable-window" style={{ height, top: size.headerHeight - overhang, bottom: -overhang }}>
        <div className={isWaiting ? 'hightable-rows hightable-waiting' : 'hightable-rows'} style={{ transform: `translateY(${(origin - rowStart) * rowHeight}px)` }}>
          {rows.map(drawRow)}
        </div>
      </div>
    </div>
  )
}
