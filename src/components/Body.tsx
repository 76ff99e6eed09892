import type { ReactElement } from 'react'
import type { GridView } from '../grid/gridModel.js'
import { Row } from './Row.js'

/** Transforms are 32-bit floats, so rows are placed from a nearby origin, which moves in strides of this many rows. */
const ORIGIN_ROWS = 8192

interface BodyProps {
  view: GridView
  indent: number
  onRetry: () => void
}

/**
 * The window holds the drawn rows, and scrolls natively with the spacer. It is sticky at both of its far edges: if
 * the browser scrolls further than React has drawn, the window stops at the viewport's edge and no blank shows.
 */
export function Body({ view, indent, onRetry }: BodyProps): ReactElement {
  const { rows, rowStart, rowsTop, rowHeight, spacerHeight, size } = view
  const origin = rowStart - rowStart % ORIGIN_ROWS
  const height = rows.length * rowHeight
  const overhang = Math.max(0, height - size.height)
  return (
    <div role="rowgroup" className="hightable-body" style={{ height: spacerHeight }}>
      <div style={{ height: rowsTop }} />
      <div className="hightable-window" style={{ height, top: size.headerHeight - overhang, bottom: -overhang }}>
        <div className="hightable-rows" style={{ transform: `translateY(${(origin - rowStart) * rowHeight}px)` }}>
          {rows.map(row => <Row key={row.key} view={row} top={(row.row - origin) * rowHeight} indent={indent} onRetry={onRetry} />)}
        </div>
      </div>
    </div>
  )
}
