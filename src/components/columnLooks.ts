import type { CSSProperties } from 'react'
import { own } from '../grid/columnLayout.js'
import type { Column } from '../grid/columnStrip.js'
import type { ColumnConfig, TableProps } from './props.js'

/** How a drawn column looks. Its header and all its cells share it. */
export interface ColumnLook {
  column: Column
  config: ColumnConfig
  /** Empty, or it begins with a space. */
  classes: string
  style: CSSProperties
}

export function columnLooks(columns: Column[], configuration: TableProps['columnConfiguration']): ColumnLook[] {
  let end = 0
  return columns.map(column => {
    const { name, start, width, pinned, inset } = column
    const config = own(configuration, name) ?? {}
    const style: CSSProperties = { width, textAlign: config.align }
    // A margin stands in for the columns that are not drawn.
    if (start > end + 0.01) style.marginInlineStart = start - end
    end = start + width
    let classes = config.className ? ` ${config.className}` : ''
    if (inset !== undefined) {
      classes += ` hightable-pinned hightable-pinned-${pinned ?? ''}`
      if (pinned === 'end') style.insetInlineEnd = inset
      else style.insetInlineStart = `calc(var(--_gutter) + ${inset}px)`
    }
    return { column, config, classes, style }
  })
}
