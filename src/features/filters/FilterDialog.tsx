import { useEffect, useRef, useState, type KeyboardEvent, type ReactElement } from 'react'
import type { Column } from '../../grid/columns/columnStrip.js'
import type { ShownTable } from '../../react/feature.js'
import { useBrowserLayoutEffect, useLatest } from '../../react/hooks.js'
import { activeElement } from '../../react/input/cells.js'
import type { Filter, ReadableFrame } from '../../table/contract.js'
import { scanRows } from '../../table/scanTable.js'
import { tableOf } from '../../table/tableOf.js'
import { usePopup } from '../usePopup.js'
import { FilterFields } from './FilterFields.js'
import { filterTexts } from './labels.js'
import { needsSample, notationOf } from './notation.js'
import { columnsOf } from './parts.js'

/** Rows whose values tell what a column with no type holds. A server is asked for no more than its default page. */
const SAMPLE_ROWS = 1000
const SERVER_SAMPLE_ROWS = 100

interface DialogProps {
  table: ShownTable
  /** The rows before the filter. */
  frame: ReadableFrame
  column: Column
  parts: Filter[]
  /** Both are absent where the reader cannot change the filter. */
  onChange: ((own: Filter[]) => void) | undefined
  onClear: (() => void) | undefined
  /** With `returnsFocus`, focus has not gone anywhere else. */
  onClose: (returnsFocus: boolean) => void
}

const isPresent = (value: unknown): boolean => value !== null && value !== undefined

function loadedValues({ view }: ShownTable, frame: ReadableFrame, column: string): unknown[] {
  const drawn = view.rows.map(({ columns, cells }): unknown => cells[columns.findIndex(({ name }) => name === column)]?.value)
  const first = Array.from({ length: Math.min(frame.numRows, SAMPLE_ROWS) }, (_, row): unknown => frame.getCell({ row, column })?.value)
  return [...drawn, ...first].filter(isPresent)
}

async function firstValues(frame: ReadableFrame, column: string, signal: AbortSignal): Promise<unknown[]> {
  const table = tableOf(frame)
  if (table.readsByRequest) await table.grow?.(SERVER_SAMPLE_ROWS, signal)
  const rowEnd = table.readsByRequest ? Math.min(SERVER_SAMPLE_ROWS, table.numRows) : table.numRows
  for await (const rows of scanRows(table, { columns: [column], rowEnd, signal })) {
    const values = rows.map(([value]) => value).filter(isPresent)
    if (values.length > 0) return values
  }
  return []
}

/** Some values of the column, or nothing while they are looked for. They stay the same, so that the fields do. */
function useSample(table: ShownTable, frame: ReadableFrame, { name, type }: Column): unknown[] | undefined {
  const [sample, setSample] = useState(() => {
    const loaded = loadedValues(table, frame, name)
    return loaded.length > 0 || !needsSample(type) ? loaded : undefined
  })
  useEffect(() => {
    if (sample) return
    const controller = new AbortController()
    void firstValues(frame, name, controller.signal).catch(() => []).then(values => { if (!controller.signal.aborted) setSample(values) })
    return () => { controller.abort() }
  }, [sample, frame, name])
  return sample
}

/** With no format, the table writes an instant in UTC. */
function shownZone({ props }: ShownTable, { name, format }: Column): string {
  const dateFormat = props.columns?.find(column => column.name === name)?.dateFormat
  return dateFormat ?? format ? new Intl.DateTimeFormat('en', { timeZone: dateFormat?.timeZone }).resolvedOptions().timeZone : 'UTC'
}

function tabStops(dialog: HTMLElement): HTMLElement[] {
  return [...dialog.querySelectorAll<HTMLElement>(':is(input, select, button):enabled:not([tabindex="-1"])')]
}

/** What a header's filter button opens. It lies outside the grid, so that no change of the rows can take its focus. */
export function FilterDialog({ table, frame, column, parts, onChange, onClear, onClose }: DialogProps): ReactElement {
  const { model, props: { locale }, scrollerRef } = table
  const labels = filterTexts(table.labels)
  const dialogRef = useRef<HTMLDivElement>(null)
  const sample = useSample(table, frame, column)
  // What is being typed goes with the fields, which would otherwise apply it as they close.
  const isCleared = useRef(false)
  const header = (): Element | null | undefined => scrollerRef.current?.querySelector(`.hightable-column-name[aria-colindex="${column.position + 2}"]`)
  const button = (): Element | null | undefined => header()?.querySelector(':scope > .hightable-filter-button')
  const latest = useLatest({ button, onClose })
  usePopup(dialogRef, button)

  useBrowserLayoutEffect(() => {
    const dialog = dialogRef.current
    // A field would raise a phone's keyboard over the list.
    const isTouch = dialog?.ownerDocument.defaultView?.matchMedia as unknown && matchMedia('(hover: none)').matches
    const field = dialog?.querySelector<HTMLElement>(':is([type=text], [type=search]):enabled')
    ;(field && !isTouch ? field : dialog)?.focus({ preventScroll: true })
  }, [sample])

  useEffect(() => {
    const page = dialogRef.current?.ownerDocument
    // A press on the button is left to its click, which would open a closed dialog again.
    const onElsewhere = (event: Event): void => {
      const own = [dialogRef.current, latest.current.button()]
      if (!event.composedPath().some(target => own.includes(target as Element))) latest.current.onClose(false)
    }
    page?.addEventListener('pointerdown', onElsewhere, true)
    return () => { page?.removeEventListener('pointerdown', onElsewhere, true) }
  }, [latest])

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const { key, shiftKey, currentTarget: dialog } = event
    const [stops, active] = [tabStops(dialog), activeElement(dialog)]
    if (event.nativeEvent.isComposing) return
    if (key === 'Escape') onClose(true)
    else if (key === 'Tab' && (shiftKey ? active === stops[0] || active === dialog : active === stops.at(-1))) stops.at(shiftKey ? -1 : 0)?.focus()
    else return
    event.preventDefault()
    // It would also close a dialog that the table is in.
    event.stopPropagation()
  }

  const isGrowing = tableOf(frame).unsettled !== undefined
  const mentioning = parts.map(columnsOf).filter(columns => columns.includes(column.name))
  const shared = [...new Set(mentioning.flat())].map(name => model.columnSet.labelOf(name))
  return (
    <div ref={dialogRef} role="dialog" className="hightable-filter" aria-label={labels.filterColumn(column.label)} tabIndex={-1} onKeyDown={onKeyDown}>
      <div className="hightable-filter-title">{column.label}</div>
      {shared.length > 1 && <p>{labels.filterShared(shared)}</p>}
      <fieldset role="none" disabled={!onChange}>
        {sample
          ? (
              <FilterFields
                frame={frame}
                column={column}
                notation={notationOf({ type: column.type, sample, locale, timeZone: shownZone(table, column), isGrowing })}
                parts={parts}
                labels={labels}
                locale={locale}
                onChange={own => { if (!isCleared.current) onChange?.(own) }}
                onDone={() => { onClose(true) }}
              />
            )
          : <p>{labels.loading}</p>}
      </fieldset>
      <div className="hightable-filter-actions">
        {onClear && mentioning.length > 0 && (
          <button type="button" className="hightable-button" onClick={() => { isCleared.current = true; onClear(); onClose(true) }}>{labels.clearFilter}</button>
        )}
        <button type="button" className="hightable-button" onClick={() => { onClose(true) }}>{labels.filterDone}</button>
      </div>
    </div>
  )
}
