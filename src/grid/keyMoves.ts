import { MARGIN, type Place } from './cursor.js'

export interface KeyPress {
  /** As `KeyboardEvent.key`, with the sideways arrows already mirrored: `ArrowLeft` goes towards the start. */
  key: string
  ctrlKey: boolean
  metaKey: boolean
}

/** Where a key of the WAI-ARIA grid pattern leads, which may be past an edge. `undefined` for a key that is not ours. */
export function moveByKey({ row, position }: Place, { key, ctrlKey, metaKey }: KeyPress, pageRows: number): Place | undefined {
  const isFar = ctrlKey || metaKey
  switch (key) {
    case 'ArrowUp': return { row: isFar ? Math.min(row, 0) : row - 1, position }
    case 'ArrowDown': return { row: isFar ? Infinity : row + 1, position }
    // With Cmd, these go back and forward in the browser's history.
    case 'ArrowLeft': return metaKey ? undefined : { row, position: ctrlKey ? Math.min(position, 0) : position - 1 }
    case 'ArrowRight': return metaKey ? undefined : { row, position: ctrlKey ? Infinity : position + 1 }
    // With Ctrl, these change the browser's tab.
    case 'PageUp': return isFar ? undefined : { row: Math.max(row - pageRows, Math.min(row, 0)), position }
    case 'PageDown': return isFar ? undefined : { row: row + pageRows, position }
    case 'Home': return { row: isFar ? MARGIN : row, position: MARGIN }
    case 'End': return { row: isFar ? Infinity : row, position: Infinity }
    default: return undefined
  }
}
