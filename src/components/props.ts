import type { CSSProperties } from 'react'
import type { ReadableFrame } from '../dataframe/contract.js'
import type { ColumnSizing } from '../grid/columnLayout.js'

/** One column's settings. */
export type ColumnConfig = ColumnSizing

export interface TableProps {
  /** The frame to show. Memoize it: a new one resets the scroll position. */
  data: ReadableFrame
  /** Take focus on mount. Default: true. */
  focus?: boolean
  /** Called for a failed read, once for each distinct message, and never for an abort. Default: `console.error`. */
  onError?: (error: Error) => void
  /** Settings by column name. */
  columnConfiguration?: Record<string, ColumnConfig | undefined>
  /** In pixels. Default: 33. */
  rowHeight?: number
  className?: string
  style?: CSSProperties
  'aria-label'?: string
}
