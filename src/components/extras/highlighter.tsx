import type { ReactNode } from 'react'
import type { Column } from '../../grid/columnStrip.js'
import type { CellView } from '../../grid/rowView.js'
import { exactText } from '../../values/formatValue.js'
import { textMatcher } from '../../values/textMatcher.js'

/** Gives a function that marks this text, in any case, in the cells that a search for it finds. */
export function highlighter(wanted: string): (cell: CellView, column: Column) => ReactNode {
  const matches = textMatcher(wanted)
  // Splitting by it gives the matches at the odd indexes.
  const pattern = new RegExp(`(${wanted.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&')})`, 'iu')
  return ({ state, value, text }, { format, type }) => {
    // A search sees neither a format nor the mark at the end of a text that is cut.
    if (state !== 'loaded' || !matches(format || wanted.includes('…') ? exactText(value, type) : text)) return text
    const parts = text.split(pattern)
    return parts.length < 2 ? <mark>{text}</mark> : parts.map((part, index) => index % 2 === 0 ? part : <mark key={index}>{part}</mark>)
  }
}
