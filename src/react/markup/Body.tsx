import type { ReactElement } from 'react'
import { clamp } from '../../grid/compare.js'
import { rowsInWindow, type GridView } from '../../grid/gridView.js'
import type { RowView } from '../../grid/rows/rowView.js'
import type { TableProps } from '../props.js'
import { Row, type RowSetting } from './Row.js'

/** Transforms are 32-bit floats, so rows are placed from a nearby origin, which moves in strides of this many pixels. */
const ORIGIN_STRIDE = 2 ** 18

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
  const { rows, rowStart, rowEnd, rowsTop, axis, rowModel, spacerHeight, size, cursor, range, ticks } = view
  const start = axis.offsetOf(rowStart)
  const origin = start - start % ORIGIN_STRIDE
  const height = axis.distance(rowStart, rowEnd)
  const overhang = Math.max(0, height - size.height)
  const drawn = rowsInWindow(rows, view)
  const isWaiting = drawn.some(({ cells }) => cells.some(({ state }) => state === 'loading'))
  const classes = `hightable-rows${isWaiting ? ' hightable-waiting' : ''}${drawn.some(({ isOutdated }) => isOutdated) ? ' hightable-outdated' : ''}`

  function drawRow(rowView: RowView, at: number): ReactElement {
    const { key, row, position = row, rowNumber } = rowView
    const Drawn = (rowView.drawnBy ?? Row) as typeof Row
    // A row that is away waits just outside the window. Its true place may lie beyond the spacer.
    const placedRow = clamp(row, rowStart - 1, rowEnd)
    const rowRange = range && row >= range.rowStart && row < range.rowEnd ? range : undefined
    return (
      <Drawn
        key={key}
        view={rowView}
        setting={setting}
        top={axis.offsetOf(placedRow) - origin}
        line={rowModel.lineOf('body', row)}
        className={rowNumber === undefined ? undefined : getRowClassName?.({ row: position, rowNumber })}
        isAway={row < rowStart || row >= rowEnd}
        isSelected={ticks?.[at]}
        cursor={cursor.section === 'body' && row === cursor.row ? cursor.position : undefined}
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
        <div className={classes} style={{ transform: `translateY(${origin - start}px)` }}>
          {rows.map(drawRow)}
        </div>
      </div>
    </div>
  )
}
