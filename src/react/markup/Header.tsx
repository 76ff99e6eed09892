import { Fragment, memo, useContext, useId, type ReactElement, type Ref } from 'react'
import type { Column } from '../../grid/columns/columnStrip.js'
import { ROW_NUMBERS } from '../../grid/cursor.js'
import type { OrderBy } from '../../table/contract.js'
import { orderKeys } from '../../table/orderKeys.js'
import type { Drawing, HeaderAddition } from '../feature.js'
import { LabelsContext } from '../labels.js'
import type { ColumnLook } from './columnLooks.js'

interface HeaderProps extends Pick<Drawing, 'headings'> {
  looks: ColumnLook[]
  orderBy: OrderBy | undefined
  isSortOffered: boolean
  /** Of the box that selects all rows. Absent where there is none. */
  allSelected: boolean | 'mixed' | undefined
  /** The cursor's position, if it is in the header. */
  cursor: number | undefined
  additionsTo: (column: Column) => HeaderAddition[]
  /** Of the row of names. */
  line: number
  minHeight: number | undefined
  width: string
  cornerRef: Ref<HTMLDivElement>
}

/** Its marks are drawn by CSS, so that a header's text is its name alone. The grid handles its events. */
export const Header = /* @__PURE__ */ memo(function Header(props: HeaderProps): ReactElement {
  const { looks, orderBy, isSortOffered, allSelected, cursor, additionsTo, headings, line, minHeight, width, cornerRef } = props
  const labels = useContext(LabelsContext)
  const id = useId()
  const keys = orderKeys(orderBy)

  function drawHeader({ column, config, classes, style }: ColumnLook): ReactElement {
    const { name, label, position, numeric } = column
    const additions = additionsTo(column)
    const rank = keys.findIndex(key => key.column === name)
    const isSortable = isSortOffered && column.isSortable
    const isAtEnd = config.align ? config.align === 'end' || config.align === 'right' : numeric
    const alignClass = isAtEnd ? ' hightable-number' : config.align === 'center' ? ' hightable-centred' : ''
    const isCustom = config.headerComponent !== undefined && config.headerComponent !== null
    return (
      <div
        key={name}
        role="columnheader"
        className={`hightable-column-name${alignClass}${isSortable ? ' hightable-sortable' : ''}${classes}`}
        aria-colindex={position + 2}
        aria-labelledby={`${id}${position}`}
        aria-sort={rank >= 0 ? keys[rank].direction : isSortable ? 'none' : undefined}
        data-rank={rank >= 0 && keys.length > 1 ? rank + 1 : undefined}
        tabIndex={position === cursor ? 0 : -1}
        style={style}
        {...additions.reduce<object>((all, { attributes }) => ({ ...all, ...attributes }), {})}
      >
        <div id={`${id}${position}`} className={isCustom ? 'hightable-custom-title' : 'hightable-title'} title={isCustom ? undefined : label}>
          {isCustom ? config.headerComponent : label}
        </div>
        {additions.map(({ part }, index) => <Fragment key={index}>{part}</Fragment>)}
      </div>
    )
  }

  return (
    <div role="rowgroup" className="hightable-header" style={{ width }}>
      {headings?.(looks, line)}
      <div role="row" className="hightable-header-row" aria-rowindex={line + 1} style={{ minHeight }}>
        <div ref={cornerRef} role="columnheader" className="hightable-row-number" aria-colindex={1} tabIndex={cursor === ROW_NUMBERS ? 0 : -1}>
          <span className="hightable-unseen">{labels.rowNumber}</span>
          {allSelected !== undefined && <span role="checkbox" className="hightable-select-all" aria-label={labels.selectAll} aria-checked={allSelected} />}
        </div>
        {looks.map(drawHeader)}
      </div>
    </div>
  )
})
