import { useEffect, useRef, useState, type KeyboardEvent, type ReactElement } from 'react'
import { toError } from '../../async/errors.js'
import { listen } from '../../async/listen.js'
import type { Column } from '../../grid/columns/columnStrip.js'
import { useLatest } from '../../react/hooks.js'
import type { Filter, ReadableFrame } from '../../table/contract.js'
import { previewValue } from '../../values/formatValue.js'
import type { Texts } from './labels.js'
import { valueId } from './parts.js'
import { ValueCounts, type Counted, type ValueList } from './valueCounts.js'

/** Milliseconds after a key, and after a change of the rows, in which another may follow. */
const SEARCH_DELAY = 120
const RECOUNT_DELAY = 1000
/** Characters of a value that are drawn and searched. Its exact text is searched whole. */
const TEXT_BUDGET = 200
/** A parent's filter may name any number of values. Those past this many stay ticked, and a search finds them. */
const MAX_TICKS_LISTED = 500

export interface ChecklistProps {
  frame: ReadableFrame
  column: Column
  /** The parts that are not this column's own. They keep their identity while they are the same. */
  others: Filter[]
  order: 'count' | 'value'
  ticked: unknown[]
  labels: Texts
  locale: string | undefined
  onChange: (ticked: unknown[]) => void
}

function shownText(value: unknown, { format, localText, type }: Column, labels: Texts): string {
  if (value === null) return labels.filterNull
  if (value === '') return labels.filterEmptyText
  try {
    return previewValue(format ? format(value as never) : localText?.(value, type) ?? value, format ? undefined : type, TEXT_BUDGET)
  } catch {
    // The cell shows what is wrong with its format.
    return previewValue(value, type, TEXT_BUDGET)
  }
}

interface Answer { run?: object, search: string, list?: ValueList, error?: Error }

/** New counts for the same search leave each value in its place, where the reader may be about to press it. */
function inPlace(next: Answer, old: Answer | undefined, { type }: Column): Answer {
  if (!next.list || !old?.list || old.search !== next.search) return next
  const places = new Map(old.list.values.map(({ value }, place) => [valueId(value, type), place]))
  const placed = next.list.values.map((item): [number, Counted] => [places.get(valueId(item.value, type)) ?? places.size, item])
  return { ...next, list: { ...next.list, values: placed.sort(([a], [b]) => a - b).map(([, item]) => item) } }
}

/** Each `run` counts anew, and with none it stops. */
function useValueList(props: ChecklistProps, search: string, run: object | undefined): Answer | undefined {
  const { frame, column: { name }, others } = props
  const [answer, setAnswer] = useState<Answer>()
  const counts = useRef<ValueCounts>(undefined)
  const latest = useLatest(props)

  useEffect(() => {
    if (!run) return
    const own = counts.current = new ValueCounts(frame, name, others)
    return () => { own.close() }
  }, [frame, name, others, run])

  useEffect(() => {
    if (!run) return
    const controller = new AbortController()
    const { signal } = controller
    let isDue = true
    let timer = setTimeout(() => void list(), search === '' ? 0 : SEARCH_DELAY)

    async function list(): Promise<void> {
      const { column, order, ticked, labels } = latest.current
      const request = { search, order, ticked: ticked.slice(0, MAX_TICKS_LISTED), textOf: (value: unknown) => shownText(value, column, labels), signal }
      const next = isDue && counts.current?.list(request).then(list => ({ search, list }), (thrown: unknown) => ({ search, error: toError(thrown) }))
      isDue = false
      const settled = await next
      if (signal.aborted) return
      if (settled) setAnswer(old => inPlace({ ...settled, run }, old, column))
      timer = setTimeout(() => void list(), RECOUNT_DELAY)
    }

    const stops = ['update', 'numrowschange'].map(type => listen(frame.eventTarget, type, () => { isDue = true }))
    return () => {
      controller.abort()
      clearTimeout(timer)
      for (const stop of stops) stop()
    }
  }, [frame, name, others, run, search, latest])

  return answer
}

/** The list is one tab stop. Arrows go through it, and between it and the search. */
function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  const fields = [...event.currentTarget.querySelectorAll('input')]
  const at = fields.indexOf(event.target as HTMLInputElement)
  const to = { ArrowDown: at + 1, ArrowUp: at - 1, ...at > 0 && { Home: 1, End: fields.length - 1 } }[event.key]
  if (at < 0 || to === undefined || event.nativeEvent.isComposing) return
  event.preventDefault()
  if (to >= 0) fields.at(to)?.focus()
}

export function Checklist(props: ChecklistProps): ReactElement {
  const { column, ticked, labels, locale, onChange } = props
  const [search, setSearch] = useState('')
  const [run, setRun] = useState<object | undefined>({})
  const [focusedId, setFocusedId] = useState<string>()
  const searchRef = useRef<HTMLInputElement>(null)
  const answer = useValueList(props, search, run)
  const { list, error } = answer ?? {}
  const isBusy = run !== undefined && (answer?.run !== run || answer.search !== search)
  const tickedById = new Map(ticked.map(value => [valueId(value, column.type), value]))
  const items = new Map(list?.values.map(item => [valueId(item.value, column.type), item]))
  const tabStop = focusedId !== undefined && items.has(focusedId) ? focusedId : [...items.keys()].at(0)

  function toggle(id: string, value: unknown): void {
    if (!tickedById.delete(id)) tickedById.set(id, value)
    onChange([...tickedById.values()])
  }

  function stopOrStart(): void {
    // The button is about to go.
    searchRef.current?.focus()
    setRun(isBusy ? undefined : {})
  }

  function item([id, { value, count }]: [string, Counted]): ReactElement {
    const text = shownText(value, column, labels)
    return (
      <label key={id}>
        <input type="checkbox" checked={tickedById.has(id)} tabIndex={id === tabStop ? 0 : -1} onFocus={() => { setFocusedId(id) }} onChange={() => { toggle(id, value) }} />
        <span className={value === null || value === '' ? 'hightable-filter-blank' : undefined} title={text}><bdi>{text}</bdi></span>
        {' '}
        <span>{count?.toLocaleString(locale)}</span>
      </label>
    )
  }

  const note = isBusy ? labels.filterCounting : list?.isCut ? labels.filterListCut(items.size, list.total) : list && items.size === 0 ? labels.filterNoValues : ''
  const canStart = !run || error !== undefined && !isBusy
  return (
    <div className="hightable-filter-values" onKeyDown={moveFocus}>
      <input ref={searchRef} type="search" aria-label={labels.filterSearch} placeholder={labels.filterSearch} value={search} onChange={({ target }) => { setSearch(target.value) }} />
      <div role="group" className="hightable-filter-list" aria-label={labels.filterValues} aria-busy={isBusy}>{[...items].map(item)}</div>
      <div className={isBusy ? 'hightable-filter-note hightable-delayed' : 'hightable-filter-note'}>
        <span role="status" className={error && !isBusy ? 'hightable-filter-problem' : undefined}>{error && !isBusy ? error.message : note}</span>
        {(isBusy || canStart) && (
          <button type="button" className="hightable-button" onClick={stopOrStart}>{isBusy ? labels.cancel : error ? labels.retry : labels.filterCount}</button>
        )}
      </div>
    </div>
  )
}
