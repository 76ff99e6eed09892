import { memo, useContext, type ReactElement, type ReactNode } from 'react'
import { ROW_NUMBERS } from '../../grid/cursor.js'
import type { CellFacts } from '../../grid/gridView.js'
import type { CellView, RowView } from '../../grid/rows/rowView.js'
import { isNumeric } from '../../values/columnType.js'
import type { RecordCell } from '../columnProps.js'
import type { Drawing } from '../feature.js'
import { LabelsContext } from '../labels.js'
import type { ColumnLook } from './columnLooks.js'

/** The bar under the table has the same button, so this one is no tab stop. */
function Failure({ error, onRetry }: { error: Error, onRetry: () => void }): ReactElement {
  const { failed, retry } = useContext(LabelsContext)
  return (
    <button type="button" className="hightable-failure" tabIndex={-1} title={error.message} aria-label={`${failed}. ${retry}`} onClick={onRetry}>
      {failed}
    </button>
  )
}

/** Shows nothing, but a header needs a name. */
function UnknownRowNumber(): ReactElement {
  return <span role="img" aria-label={useContext(LabelsContext).loading} />
}

interface CustomCellProps extends CellFacts, Pick<CellView, 'record' | 'text' | 'revision'> { value: unknown, render: (detail: RecordCell) => ReactNode }

/** A component of its own, so that `renderCell` may use hooks, and runs again only when its cell changes. */
const CustomCell = /* @__PURE__ */ memo(function CustomCell({ render, row, rowNumber, column, value, record }: CustomCellProps): ReactNode {
  return render({ row, rowNumber, column, value, ...record && { record } } as RecordCell)
})

/** What all rows have in common. */
export interface RowSetting extends Pick<Drawing, 'cellText' | 'rowHeader'> {
  looks: ColumnLook[]
  /** Tells the records of this frame from those of the one before. */
  generation: number
  onRetry: () => void
}

export interface RowProps {
  view: RowView
  setting: RowSetting
  top: number
  line: number
  className: string | undefined
  /** Whether it is out of view, and only mounted because it holds the cursor. */
  isAway: boolean
  /** Absent where row selection is off. */
  isSelected: boolean | undefined
  /** Positions, each absent unless this row has a part in it. */
  cursor: number | undefined
  rangeStart: number | undefined
  rangeEnd: number | undefined
}

function cellClass({ state, value }: CellView, { column, classes }: ColumnLook): string {
  const isBlank = state !== 'loaded' || value === null || value === undefined
  const isNumber = isBlank ? column.numeric : isNumeric(value, column.type)
  return `hightable-cell${isNumber ? ' hightable-number' : ''}${value === null ? ' hightable-null' : ''}${classes}`
}

function cellContent(cell: CellView, { column, config }: ColumnLook, { row, position = row, rowNumber, id }: RowView, setting: RowSetting): ReactNode {
  if (cell.error) return <Failure error={cell.error} onRetry={setting.onRetry} />
  if (!config.renderCell || cell.state !== 'loaded' || rowNumber === undefined) return setting.cellText?.(cell, column, config) ?? cell.text
  const key = `${setting.generation}:${typeof id}${id ?? rowNumber}`
  return <CustomCell key={key} {...cell} value={cell.value} render={config.renderCell} row={position} rowNumber={rowNumber} column={column.name} />
}

/** Cells are plain elements, not components: a screen has hundreds, and a jump draws them all. */
export const Row = /* @__PURE__ */ memo(function Row(props: RowProps): ReactElement {
  const { view, setting, top, line, className, isAway, isSelected, cursor, rangeStart = 0, rangeEnd = 0 } = props
  const { rowNumber, cells } = view
  const addition = setting.rowHeader?.(view)
  return (
    <div className="hightable-slot" style={{ transform: `translateY(${top}px)` }}>
      <div
        role="row"
        className={`hightable-row${isAway ? ' hightable-away' : ''}${className ? ` ${className}` : ''}`}
        aria-rowindex={line + 1}
        aria-selected={isSelected}
        {...view.rowAttributes}
      >
        <div
          role="rowheader"
          className="hightable-row-number"
          aria-colindex={1}
          aria-busy={rowNumber === undefined && !isAway || undefined}
          tabIndex={cursor === ROW_NUMBERS ? 0 : -1}
          {...addition?.attributes}
        >
          {rowNumber === undefined ? <UnknownRowNumber /> : rowNumber + 1}
          {addition?.part}
        </div>
        {cells.map((cell, slot) => {
          const look = setting.looks[slot]
          const { name, position } = look.column
          return (
            <div
              key={name}
              role="gridcell"
              className={cellClass(cell, look)}
              aria-colindex={position + 2}
              aria-busy={cell.state === 'loading' && !isAway || undefined}
              aria-selected={position >= rangeStart && position < rangeEnd || undefined}
              tabIndex={position === cursor ? 0 : -1}
              style={look.style}
              {...cell.attributes}
            >
              {cellContent(cell, look, view, setting)}
            </div>
          )
        })}
      </div>
    </div>
  )
})
