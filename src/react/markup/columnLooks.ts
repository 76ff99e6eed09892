import type { CSSProperties } from 'react'
import type { Column } from '../../grid/columns/columnStrip.js'
import { own } from '../../values/own.js'
import type { ColumnConfig } from '../columnProps.js'
import type { TableProps } from '../props.js'

/** How a drawn column looks. Its header and all its cells share it. */
export interface ColumnLook {
  column: Column
  config: ColumnConfig
  /** Empty, or it begins with a space. */
  classes: string
  style: CSSProperties
}

function gapBetween(before: Column | undefined, { start, position }: Column): number | undefined {
  if (position === (before?.position ?? -1) + 1) return undefined
  return before ? start - before.start - before.width : start
}

export function columnLooks(columns: Column[], configuration: TableProps['columnConfiguration']): ColumnLook[] {
  return columns.map((column, slot) => {
    const { name, width, pinned, inset } = column
    const config = own(configuration, name) ?? {}
    const style: CSSProperties = { width, textAlign: config.align }
    // Margins stand in for the columns that are not drawn. A stuck column gets none, since it would limit its travel.
    if (inset === undefined) {
      const next = columns.at(slot + 1)
      style.marginInlineStart = gapBetween(columns[slot - 1], column)
      if (next?.inset !== undefined) style.marginInlineEnd = gapBetween(column, next)
    }
    let classes = config.className ? ` ${config.className}` : ''
    if (config.renderCell) classes += ' hightable-custom'
    if (inset !== undefined) {
      classes += ` hightable-pinned hightable-pinned-${pinned ?? ''}`
      if (pinned === 'end') style.insetInlineEnd = inset
      else style.insetInlineStart = `calc(var(--_gutter) + ${inset}px)`
    }
    return { column, config, classes, style }
  })
}
