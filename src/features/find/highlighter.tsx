import { useRef, useState, type ReactNode } from 'react'
import type { ListedColumn } from '../../react/columnProps.js'
import type { CellText, ShownTable } from '../../react/feature.js'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import { exactText, previewValue } from '../../values/formatValue.js'
import { textMatcher, withPlainSpaces } from '../../values/textMatcher.js'

/** Characters of a list, a record or bytes in which a cell looks for its match. Their text has to be made first. */
const MAX_MADE_TEXT = 100_000
/** An excerpt has one character before the match for each this many pixels of its column, up to the most. */
const PIXELS_PER_LEAD = 24
const MAX_LEAD = 24

interface MarkedProps {
  text: string
  /** All of the value's text, of which `text` may be only the start. */
  whole: string
  /** Splitting by it gives the matches at the odd indexes. */
  pattern: RegExp
  width: number
}

function isCut(mark: Element | null, box: Element): boolean {
  if (!mark) return true
  const [inner, outer] = [mark.getBoundingClientRect(), box.getBoundingClientRect()]
  // An ellipsis hides what lies in the padding, and a little more.
  const edge = box.scrollWidth > box.clientWidth ? 2 * parseFloat(getComputedStyle(box).paddingLeft) + 4 : -1
  return inner.bottom > outer.bottom + 2 || inner.right > outer.right - edge || inner.left < outer.left + edge
}

/** Marks the matches in a text. Where the first lies in a part that the cell cuts off, the text begins just before it. */
function Marked({ text, whole, pattern, width }: MarkedProps): ReactNode {
  const ref = useRef<HTMLSpanElement>(null)
  const [cut, setCut] = useState<MarkedProps>()
  const isExcerpt = cut?.text === text && cut.whole === whole && cut.pattern === pattern && cut.width === width
  const start = whole.search(pattern) - Math.min(MAX_LEAD, Math.floor(width / PIXELS_PER_LEAD))

  useBrowserLayoutEffect(() => {
    const box = ref.current?.parentElement?.closest<HTMLElement>('.hightable-wrapped, .hightable-cell')
    if (!box?.offsetHeight || start <= 0 || !isCut(box.querySelector('mark'), box)) return
    setCut({ text, whole, pattern, width })
    if (!box.matches('.hightable-wrapped')) return
    // The excerpt may be shorter, and a search must not move rows.
    box.style.minHeight = `${box.offsetHeight}px`
    return () => { box.style.minHeight = '' }
  }, [text, whole, pattern, width, start])

  // It begins on a whole character, and on the match's own line.
  const excerpt = (): string => `…${previewValue(whole.slice(start).replace(/^[\udc00-\udfff]/, ''), undefined, text.length + MAX_LEAD)}`
  const parts = (isExcerpt ? excerpt() : text).split(pattern)
  if (isExcerpt) parts[0] = parts[0].replace(/\s+/g, ' ')
  return <span ref={ref}>{parts.map((part, index) => index % 2 === 0 ? part : <mark key={index}>{part}</mark>)}</span>
}

/** Gives a function that marks this text, in any case, in the cells that a search for it finds. */
export function highlighter(wanted: string): CellText {
  const matches = textMatcher(wanted)
  const matchesLocal = textMatcher(withPlainSpaces(wanted))
  const pattern = new RegExp(`(${wanted.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&')})`, 'iu')
  return ({ state, value, text }, { format, localText, type, width }, config) => {
    if (state !== 'loaded') return text
    // A search sees neither the text of `format` nor the mark at the end of a text that is cut.
    const isExact = !format && !localText
    const isWhole = !text.endsWith('…') || (config as ListedColumn).display === 'image'
    const whole = isExact ? isWhole ? text : typeof value === 'string' ? value : previewValue(value, type, MAX_MADE_TEXT) : text
    if (!matches(isExact ? whole : exactText(value, type)) && !(localText && matchesLocal(withPlainSpaces(text)))) return text
    return pattern.test(whole) ? <Marked text={text} whole={whole} pattern={pattern} width={width} /> : <mark>{text}</mark>
  }
}

/** A cell may be taller than the table. Once the cell of a `match` is drawn, this scrolls to its mark. */
export function useMarkInView({ model, view, scrollerRef }: ShownTable, match: object | undefined): void {
  const shown = useRef<object>(undefined)
  const isLoaded = view.active !== undefined
  useBrowserLayoutEffect(() => {
    if (!match || !isLoaded || shown.current === match) return
    const frame = requestAnimationFrame(() => {
      shown.current = match
      const scroller = scrollerRef.current
      const mark = scroller?.querySelector(':scope > .hightable-body > * > * > * > * > [tabindex="0"] > .hightable-wrapped mark')
      if (!scroller || !mark) return
      const { height, headerHeight } = model.viewport.size
      const { top, bottom } = mark.getClientRects()[0]
      const start = scroller.getBoundingClientRect().top + headerHeight
      if (top < start || bottom > start + height) model.scrollBy(0, Math.round(top - start - height / 2))
    })
    return () => { cancelAnimationFrame(frame) }
  }, [model, match, isLoaded, scrollerRef])
}
