import type { CSSProperties, ReactElement } from 'react'
import { chatText, WRAPPED_COLUMNS, WRAPPED_WIDTH } from './chatText.ts'
import { drive } from './scrollDriver.ts'

/** A cell of the second column, with the edges of its row. */
export interface SeenCell { text: string, top: number, bottom: number }

/** Within the second column of every list. */
const X = 600

const cellAt = (y: number): Element | null | undefined => document.elementFromPoint(X, y)?.closest('[role=gridcell], [data-cell]')
/** On the line between two rows there may be no cell. */
const cellNear = (y: number): Element | null | undefined => cellAt(y) ?? cellAt(y - 3)

/** The cells from the top of the screen to its foot. */
function seenCells(): SeenCell[] {
  const cells = new Set(Array.from({ length: 60 }, (_, index) => cellNear(60 + index * 10)))
  return [...cells].map(cell => {
    const { top = NaN, bottom = NaN } = cell?.parentElement?.getBoundingClientRect() ?? {}
    return { text: cell?.textContent ?? '', top, bottom }
  })
}

export function driveWrapped(list: ReactElement): void {
  drive(() => list, { someRow: () => parseInt(cellNear(660)?.textContent.slice(1) ?? ''), textAt: () => undefined, middleAt: (_, y) => y })
  Object.assign(window, { seenCells })
}

/** As in HighTable, so that the lines break in the same places. */
export const FONT: CSSProperties = { font: '13px/18px system-ui, sans-serif', fontVariantNumeric: 'tabular-nums' }
export const ROW: CSSProperties = { display: 'flex' }
const CELL: CSSProperties = { flex: 'none', width: WRAPPED_WIDTH - 21, padding: '7px 11px 8px 10px' }

/** A rival's cells: a div each, with no header, no row numbers, no lines and no roles. */
export function plainCells(row: number): ReactElement[] {
  return WRAPPED_COLUMNS.map(column => <div key={column} data-cell style={CELL}>{chatText(row, column)}</div>)
}
