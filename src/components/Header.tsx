import { memo, useContext, useId, type ReactElement, type Ref } from 'react'
import { MARGIN } from '../grid/cursor.js'
import type { TableSource } from '../grid/tableSource.js'
import type { OrderBy } from '../table/contract.js'
import { orderKeys } from '../table/orderKeys.js'
import type { ColumnLook } from './columnLooks.js'
import type { Overlay } from './input/table.js'
import { LabelsContext } from './labels.js'

interface HeaderProps {
  looks: ColumnLook[]
  source: TableSource
  orderBy: OrderBy | undefined
  isSortOffered: boolean
  /** Of the box that selects all rows. Absent where there is none. */
  allSelected: boolean | 'mixed' | undefined
  /** The cursor's position, if it is in the header. */
  cursor: number | undefined
  overlay: Overlay
  minHeight: number | undefined
  width: string
  cornerRef: Ref<HTMLDivElement>
}

/** Its marks are drawn by CSS, so that a header's text is its name alone. The grid handles its events. */
export const Header = /* @__PURE__ */ memo(function Header(props: HeaderProps): ReactElement {
  const { looks, source, orderBy, isSortOffered, allSelected, cursor, overlay, minHeight, width, cornerRef } = props
  const labels = useContext(LabelsContext)
  const id = useId()
  const keys = orderKeys(orderBy)

  function drawHeader({ column: { name, position, numeric }, config, classes, style }: ColumnLook): ReactElement {
    const rank = keys.findIndex(key => key.column === name)
    const isSortable = isSortOffered && config.sortable !== false && source.canSort(name)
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
        data-drop={overlay.drop?.[position]}
        tabIndex={position === cursor ? 0 : -1}
        style={style}
      >
        <div id={`${id}${position}`} className={isCustom ? 'hightable-custom-title' : 'hightable-title'} title={isCustom ? undefined : name}>
          {isCustom ? config.headerComponent : name}
        </div>
        <button
          type="button"
          className="hightable-menu-button"
          tabIndex={-1}
          aria-label={labels.columnMenu(name)}
          aria-haspopup="menu"
          aria-expanded={name === overlay.menu?.column}
        />
        <div role="separator" className="hightable-resizer" aria-orientation="vertical" aria-label={labels.resizeColumn(name)} />
      </div>
    )
  }

  return (
    <div role="rowgroup" className="hightable-header" style={{ width }}>
      <div role="row" className="hightable-header-row" aria-rowindex={1} style={{ minHeight }}>
        <div ref={cornerRef} role="columnheader" className="hightable-row-number" aria-colindex={1} tabIndex={cursor === MARGIN ? 0 : -1}>
          <span className="hightable-unseen">{labels.rowNumber}</span>
          {allSelected !== undefined && <span role="checkbox" className="hightable-select-all" aria-label={labels.selectAll} aria-checked={allSelected} />}
        </div>
        {looks.map(drawHeader)}
      </div>
    </div>
  )
})
