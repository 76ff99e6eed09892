import { memo, type ReactElement, type ReactNode } from 'react'
import type { Column } from '../grid/columnLayout.js'
import type { CellView, RowView } from '../grid/rowView.js'
import { isNumeric } from '../values/columnType.js'
import { labels } from './labels.js'

interface RowProps {
  view: RowView
  top: number
  /** Width of the columns before the drawn ones. */
  indent: number
  onRetry: () => void
}

function cellClass({ state, value }: CellView, column: Column): string {
  const isBlank = state !== 'loaded' || value === null || value === undefined
  const isNumber = isBlank ? column.numeric : isNumeric(value, column.type)
  return `hightable-cell${isNumber ? ' hightable-number' : ''}${value === null ? ' hightable-null' : ''}`
}

/** The bar under the table has the same button, so this one is no tab stop. */
function failure(error: Error, onRetry: () => void): ReactNode {
  return (
    <button type="button" className="hightable-failure" tabIndex={-1} title={error.message} aria-label={`${labels.failed}. ${labels.retry}`} onClick={onRetry}>
      {labels.failed}
    </button>
  )
}

/** Cells are plain elements, not components: a screen has hundreds, and a jump draws them all. */
export const Row = /* @__PURE__ */ memo(function Row({ view, top, indent, onRetry }: RowProps): ReactElement {
  const { row, rowNumber, columns, cells } = view
  return (
    <div role="row" className="hightable-row" aria-rowindex={row + 2} style={{ transform: `translateY(${top}px)` }}>
      <div role="rowheader" className="hightable-row-number" aria-colindex={1} aria-busy={rowNumber === undefined || undefined} style={{ marginInlineEnd: indent }}>
        {rowNumber === undefined ? '' : rowNumber + 1}
      </div>
      {cells.map((cell, position) => {
        const column = columns[position]
        return (
          <div
            key={column.index}
            role="gridcell"
            className={cellClass(cell, column)}
            aria-colindex={column.index + 2}
            aria-busy={cell.state === 'loading' || undefined}
            style={{ width: column.width }}
          >
            {cell.error ? failure(cell.error, onRetry) : cell.text}
          </div>
        )
      })}
    </div>
  )
})
