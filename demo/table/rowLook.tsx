// How high the rows are, and which columns show pictures.
import type { Column, ColumnType, HighTableHandle, ReadableFrame } from 'hightable'
import { useCallback, useEffect, useId, useRef, useState, type ReactElement, type RefObject } from 'react'
import { pictureType } from '../ui/pictures.js'
import type { RowLook } from '../workspace/workspace.js'

export const FIRST_LOOK: RowLook = { lines: 'one', fetchesImages: false }

const LINES = { one: { label: 'One line', wrap: false }, few: { label: 'A few lines', wrap: 4 }, all: { label: 'All lines', wrap: Infinity } }
/** A number or a date that is broken over lines reads as another. */
const WRAPPED_KINDS = new Set([undefined, 'string', 'json', 'list', 'struct', 'map'])
/** In pixels. */
const THUMBNAIL_WIDTH = 130

/** What a column holds: pictures, the http addresses of pictures, or anything else. */
type Content = 'pictures' | 'addresses' | 'other'

function contentOf(value: unknown, column: string): Content {
  if (typeof value === 'string') {
    if (/^data:image\//i.test(value)) return 'pictures'
    const isAddress = /^https?:\/\/\S+$/i.test(value)
    return isAddress && (/\.(png|jpe?g|gif|webp|avif|svg)($|[?#])/i.test(value) || /image|img|photo|picture|thumb/i.test(column)) ? 'addresses' : 'other'
  }
  const bytes = value instanceof Uint8Array ? value : (Object(value) as { bytes?: unknown }).bytes
  return bytes instanceof Uint8Array && pictureType(bytes) ? 'pictures' : 'other'
}

/** What most of these values are. Gives nothing until one is loaded that is not null. */
function mostOf(values: unknown[], column: string): Content | undefined {
  const contents = values.flatMap(value => value === null || value === undefined ? [] : contentOf(value, column))
  if (contents.length === 0) return undefined
  if (contents.filter(content => content === 'other').length > contents.length / 2) return 'other'
  return contents.includes('pictures') ? 'pictures' : 'addresses'
}

interface Viewport { rowStart: number, rowEnd: number, columns: string[] }
type Contents = ReadonlyMap<string, Content>

const NO_CONTENTS: Contents = new Map()

function loadedValues({ frame, orderBy }: ReturnType<HighTableHandle['view']>, { rowStart, rowEnd }: Viewport, column: string): unknown[] {
  try {
    const length = Math.min(rowEnd, frame.numRows) - rowStart
    return Array.from({ length }, (_, index): unknown => frame.getCell({ row: rowStart + index, column, orderBy })?.value)
  } catch {
    // The table shows a cell that fails.
    return []
  }
}

/**
 * Tells what each column holds from the first of its cells that the table shows, so that nothing is read for it. The function takes
 * the table's viewport.
 */
export function useContents(
  tableRef: RefObject<HighTableHandle | null>,
  source: object,
  shown: ReadableFrame | undefined,
): [Contents, (viewport: Viewport) => void] {
  const [pictured, setPictured] = useState({ source, contents: NO_CONTENTS })
  const seen = useRef<{ source: object, viewport?: Viewport, known: Set<string> }>({ source, known: new Set() })

  const lookAt = useCallback((viewport: Viewport | undefined) => {
    const { known } = seen.current = { source, viewport, known: seen.current.source === source ? seen.current.known : new Set() }
    const unknown = viewport?.columns.filter(column => !known.has(column)) ?? []
    const view = unknown.length > 0 ? tableRef.current?.view() : undefined
    if (!viewport || !view) return
    for (const column of unknown) {
      const content = mostOf(loadedValues(view, viewport, column), column)
      if (content) known.add(column)
      if (content && content !== 'other') setPictured(old => ({ source, contents: new Map(old.source === source ? old.contents : []).set(column, content) }))
    }
  }, [tableRef, source])

  useEffect(() => {
    let frame: number | undefined
    // A frame may send an event for each cell.
    function lookSoon(): void {
      frame ??= requestAnimationFrame(() => {
        frame = undefined
        lookAt(seen.current.viewport)
      })
    }
    lookSoon()
    shown?.eventTarget?.addEventListener('resolve', lookSoon)
    return () => {
      shown?.eventTarget?.removeEventListener('resolve', lookSoon)
      if (frame !== undefined) cancelAnimationFrame(frame)
    }
  }, [shown, lookAt])

  return [pictured.source === source ? pictured.contents : NO_CONTENTS, lookAt]
}

type LookSettings = Pick<Column, 'wrap' | 'display' | 'remoteImages' | 'width'>

/** The settings of one column that give it this look. */
export function lookSettings({ lines, fetchesImages }: RowLook, type: ColumnType | undefined, content: Content | undefined): LookSettings {
  if (content === 'pictures' || content === 'addresses' && fetchesImages) return { display: 'image', remoteImages: fetchesImages, width: THUMBNAIL_WIDTH }
  return WRAPPED_KINDS.has(type?.kind) ? { wrap: LINES[lines].wrap } : {}
}

export function RowLookForm({ look, onChange }: { look: RowLook, onChange: (look: RowLook) => void }): ReactElement {
  const id = useId()
  return (
    <form onSubmit={event => { event.preventDefault() }}>
      <fieldset>
        <legend>Row height</legend>
        {Object.entries(LINES).map(([lines, { label }]) => (
          <label key={lines}>
            <input type="radio" name={id} checked={look.lines === lines} onChange={() => { onChange({ ...look, lines: lines as RowLook['lines'] }) }} />
            {label}
          </label>
        ))}
      </fieldset>
      <label className="inline">
        <input type="checkbox" checked={look.fetchesImages} onChange={({ target }) => { onChange({ ...look, fetchesImages: target.checked }) }} />
        Load images from the web, whose servers then see what you view
      </label>
    </form>
  )
}
