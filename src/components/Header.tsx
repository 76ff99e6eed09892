import { memo, type ReactElement, type Ref } from 'react'
import type { Column } from '../grid/columnLayout.js'
import { labels } from './labels.js'

interface HeaderProps {
  columns: Column[]
  /** Width of the columns before the drawn ones. */
  indent: number
  cornerRef: Ref<HTMLDivElement>
}

export const Header = /* @__PURE__ */ memo(function Header({ columns, indent, cornerRef }: HeaderProps): ReactElement {
  return (
    <div role="rowgroup" className="hightable-header">
      <div role="row" className="hightable-header-row" aria-rowindex={1}>
        <div ref={cornerRef} role="columnheader" className="hightable-row-number" aria-colindex={1} style={{ marginInlineEnd: indent }}>
          <span className="hightable-unseen">{labels.rowNumber}</span>
        </div>
        {columns.map(({ index, name, width, numeric }) => (
          <div
            key={index}
            role="columnheader"
            className={numeric ? 'hightable-column-name hightable-number' : 'hightable-column-name'}
            aria-colindex={index + 2}
            title={name}
            style={{ width }}
          >
            {name}
          </div>
        ))}
      </div>
    </div>
  )
})
