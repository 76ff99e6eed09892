import type { CSSProperties, ReactNode } from 'react'
import type { Column } from '../../grid/columns/columnStrip.js'
import type { CellView } from '../../grid/rows/rowView.js'
import type { ListedColumn } from '../../react/columnProps.js'
import type { CellText, Drawing, FeatureCode, Host } from '../../react/feature.js'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import { shown } from '../../table/checkFrame.js'
import { previewValue } from '../../values/formatValue.js'
import type { DrawsWhole } from '../valueDialog/ValueDialog.js'
import { isPicture, Picture } from './Picture.js'
import css from './richCells.css?text'

const DEFAULT_LINES = 8
const MAX_LINES = 1000
/** Of a wrapped cell: few enough to lay out at once. */
const MAX_CHARACTERS = 20_000
/** In pixels. Hardly any letter is narrower. */
const NARROWEST_LETTER = 3
/** Of a wrapped line, by the font's size. It is the same in the sheet. */
const LINE_HEIGHT = 1.4

type RenderCell = NonNullable<ListedColumn['renderCell']>

function linesOf(wrap: ListedColumn['wrap']): number {
  return wrap === true ? DEFAULT_LINES : Math.min(Math.floor(Number(wrap ?? 0)), MAX_LINES)
}

function wrapped(lines: number, content: ReactNode): ReactNode {
  return <div className="hightable-fit hightable-wrapped" style={{ '--_lines': lines } as CSSProperties}>{content}</div>
}

/** A cell's own text is cut to what one line could show. */
function withLongerText(cell: CellView, { format, localText, type, width }: Column, lines: number): CellView {
  const budget = Math.min(MAX_CHARACTERS, Math.ceil(lines * width / NARROWEST_LETTER))
  if (!cell.text.endsWith('…') || budget <= cell.text.length) return cell
  const { value } = cell
  return { ...cell, text: previewValue(format ? format(value as never) : localText?.(value, type) ?? value, format ? undefined : type, budget) }
}

/** The address of a value that is one, with a scheme that can run nothing. */
function linkOf(value: unknown): string | undefined {
  const text = value instanceof URL ? value.href : value
  return typeof text === 'string' && /^(https?:\/\/|mailto:)\S/i.test(text) && URL.canParse(text) ? text : undefined
}

function richText(inner: CellText | undefined): CellText {
  return (cell, column, config) => {
    const { wrap, display, remoteImages = true } = config as ListedColumn
    const { state, value } = cell
    const lines = state === 'loaded' ? linesOf(wrap) : 0
    const drawn = lines ? withLongerText(cell, column, lines) : cell
    const text = inner?.(drawn, column, config) ?? drawn.text
    if (display === 'image' && isPicture(value, remoteImages)) {
      const className = `hightable-fit hightable-picture${text === drawn.text ? '' : ' hightable-found'}`
      return <div className={className}><Picture value={value} alt={column.format && cell.text} /></div>
    }
    const href = display === 'link' ? linkOf(value) : undefined
    const content = href ? <a className="hightable-link" href={href} target="_blank" rel="noopener noreferrer" tabIndex={-1} draggable={false}>{text}</a> : text
    return lines ? wrapped(lines, content) : content
  }
}

/** By what they build on, so that each keeps its identity. */
const drawings = new WeakMap<object, Drawing>()
const renderers = new WeakMap<RenderCell, { lines: number, render: RenderCell }>()

function wrappedRenderer(renderCell: RenderCell, lines: number): RenderCell {
  const kept = renderers.get(renderCell)
  const render: RenderCell = kept?.lines === lines ? kept.render : detail => wrapped(lines, renderCell(detail))
  renderers.set(renderCell, { lines, render })
  return render
}

/** Tells the sheet whether rows fit their cells, and else how many lines a row has room for. */
function Room({ props: { rowHeight }, view, scrollerRef }: Host): null {
  const height = view.axis.rowHeight
  useBrowserLayoutEffect(() => {
    const scroller = scrollerRef.current
    if (!scroller) return
    const line = Math.round(LINE_HEIGHT * parseFloat(getComputedStyle(scroller).fontSize))
    scroller.toggleAttribute('data-fitting', rowHeight === 'auto')
    scroller.style.setProperty('--_most-lines', String(rowHeight === 'auto' ? MAX_LINES : Math.floor((height - 3) / line) || 1))
  }, [rowHeight, height, view.size, scrollerRef])
  return null
}

export const richCells: FeatureCode = {
  css,
  Overlay: Room,
  settings({ name, wrap, display, remoteImages = true, renderCell, className }): Partial<ListedColumn> & DrawsWhole | undefined {
    const lines = linesOf(wrap)
    if (wrap && !(lines >= 1)) throw new RangeError(`The wrap of column ${shown(name)} has to be true, or a number of lines, not ${shown(wrap)}.`)
    if (![undefined, 'image', 'link'].includes(display)) throw new RangeError(`The display of column ${shown(name)} has to be "image" or "link", not ${shown(display)}.`)
    if (!wrap && display !== 'image') return undefined
    return {
      className: `hightable-fitted${className ? ` ${className}` : ''}`,
      renderCell: renderCell && wrap ? wrappedRenderer(renderCell, lines) : renderCell,
      drawWhole: value => display === 'image' && isPicture(value, remoteImages)
        ? <div className="hightable-whole-picture"><Picture value={value} alt={undefined} /></div>
        : undefined,
    }
  },
  draws(_, { cellText }) {
    const drawing = drawings.get(cellText ?? drawings) ?? { cellText: richText(cellText) }
    drawings.set(cellText ?? drawings, drawing)
    return drawing
  },
}
