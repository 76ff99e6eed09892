import { useEffect, useId, useMemo, useRef, useState, type KeyboardEvent, type ReactElement } from 'react'
import { toError } from '../../async/errors.js'
import type { Column } from '../../grid/columns/columnStrip.js'
import { compileFilter } from '../../jobs/compileFilter.js'
import type { FilterCondition } from '../../react/filterLabels.js'
import { useLatest } from '../../react/hooks.js'
import type { Filter, ReadableFrame } from '../../table/contract.js'
import { sameValue } from '../../values/sameValue.js'
import { Checklist } from './Checklist.js'
import { draftOf, draftParts, fieldCount, tickedIn, tickedParts, type Draft, type Refusal } from './conditions.js'
import type { Texts } from './labels.js'
import type { Notation } from './notation.js'
import { isOnlyOn, partsId } from './parts.js'
import { canCount } from './valueCounts.js'

/** Milliseconds after a key in which another may follow, so that a server is not asked for each letter. */
const TYPING_DELAY = 350

export interface FieldsProps {
  frame: ReadableFrame
  column: Column
  notation: Notation
  /** Of the whole filter. */
  parts: Filter[]
  labels: Texts
  locale: string | undefined
  /** Gets the parts that are the column's own. */
  onChange: (own: Filter[]) => void
  onDone: () => void
}

interface Fields extends Draft {
  /** The column's parts as they were last seen, and those that were asked for since. A slow parent may yet answer with any of them. */
  seen: string
  sent: string[]
  message?: string
  wrongField?: number
}

function refusalText({ field, problem }: Refusal, { texts }: Draft, { example = '' }: Notation, labels: Texts): string {
  if (problem.kind === 'reversed') return labels.filterReversed
  return problem.kind === 'fraction' || problem.kind === 'inexact' ? labels.filterTooFine(texts[field]) : labels.filterInvalid(texts[field], example)
}

/** A column has either a condition or ticked values: whichever the reader touched last. */
export function FilterFields({ frame, column, notation, parts, labels, locale, onChange, onDone }: FieldsProps): ReactElement {
  const { name } = column
  const { type, conditions, choices, moments, listsBy } = notation
  const messageId = useId()
  const own = parts.filter(part => isOnlyOn(part, name))
  const ownId = partsId(own, type)
  const ticked = tickedIn(own)
  const shown = draftOf(name, own, notation)

  const fresh = (): Fields => ({ condition: conditions[0], texts: [], ...shown, seen: ownId, sent: [] })
  const [fields, setFields] = useState(fresh)
  const answered = fields.sent.indexOf(ownId)
  if (fields.seen !== ownId) setFields(answered < 0 ? fresh() : { ...fields, seen: ownId, sent: fields.sent.slice(answered + 1) })
  const { condition, texts, message, wrongField } = fields

  const nextOthers = parts.filter(part => !own.includes(part))
  const [others, setOthers] = useState(nextOthers)
  if (others.length !== nextOthers.length || nextOthers.some((part, at) => !sameValue(part, others[at]))) setOthers(nextOthers)
  const isCountable = useMemo(() => canCount(frame, name, others), [frame, name, others])

  /** Gives whether the parts suit the column. */
  function send(next: Filter[], draft: Draft): boolean {
    try {
      compileFilter(frame, { and: next })
    } catch (thrown) {
      setFields(old => ({ ...old, message: toError(thrown).message }))
      return false
    }
    const id = partsId(next, type)
    const isNew = id !== ownId || fields.sent.length > 0 && id !== fields.sent.at(-1)
    setFields(old => ({ ...draft, seen: old.seen, sent: isNew ? [...old.sent, id] : old.sent }))
    if (isNew) onChange(next)
    return true
  }

  function apply({ condition, texts }: Draft): boolean {
    const made = draftParts(name, { condition, texts }, notation)
    if (Array.isArray(made)) return send(made, { condition, texts })
    setFields(old => ({ ...old, message: refusalText(made, { condition, texts }, notation, labels), wrongField: made.field }))
    return false
  }

  const typing = useRef<ReturnType<typeof setTimeout>>(undefined)
  /** Applies what has been typed and still waits. Gives whether the fields are in order. */
  const flush = useLatest((): boolean => typing.current === undefined ? message === undefined : (stopTyping(), apply(fields)))
  useEffect(() => () => { flush.current() }, [flush])

  function stopTyping(): void {
    clearTimeout(typing.current)
    typing.current = undefined
  }

  function onType(field: number, text: string): void {
    const next = { ...fields, texts: [0, 1].map(at => at === field ? text : texts.at(at) ?? '') }
    setFields(next)
    stopTyping()
    if (choices) apply(next)
    else typing.current = setTimeout(() => flush.current(), TYPING_DELAY)
  }

  function onChoose(chosen: FilterCondition): void {
    const next = { ...fields, condition: chosen }
    stopTyping()
    setFields(next)
    // Until something is typed, the ticks stay.
    if (fieldCount(chosen) === 0 || fieldCount(condition) === 0 || texts.some(Boolean)) apply(next)
  }

  function onTick(values: unknown[]): void {
    stopTyping()
    const next = tickedParts(name, values, notation)
    send(next, draftOf(name, next, notation) ?? { condition: fieldCount(condition) === 0 ? conditions[0] : condition, texts: [] })
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== 'Enter' || event.nativeEvent.isComposing || (event.target as Element).localName !== 'input') return
    // It would submit a form that the table is in.
    event.preventDefault()
    if (flush.current()) onDone()
  }

  function field(label: string, at: number): ReactElement {
    const props = {
      'aria-label': label,
      'aria-invalid': wrongField === at,
      'aria-describedby': messageId,
      value: texts.at(at) ?? '',
      onChange: ({ target }: { target: { value: string } }) => { onType(at, target.value) },
    }
    return choices
      ? <select key={at} {...props}>{['', ...choices].map(choice => <option key={choice}>{choice}</option>)}</select>
      : <input key={at} {...props} type="text" dir="auto" autoComplete="off" spellCheck={false} placeholder={moments ? `${label} (${notation.example ?? ''})` : label} />
  }

  const hint = moments?.isAsWritten ? labels.filterAsWritten : moments?.timeZone && labels.filterZone(moments.timeZone)
  return (
    <div className="hightable-filter-fields" onKeyDown={onKeyDown}>
      {own.length > 0 && !shown && !(ticked && listsBy && isCountable) && <p>{labels.filterNotShown}</p>}
      <div className="hightable-filter-condition">
        <select aria-label={labels.filterCondition} value={condition} onChange={({ target }) => { onChoose(target.value as FilterCondition) }}>
          {[...new Set([...conditions, condition])].map(option => <option key={option} value={option}>{labels.filterConditions[option]}</option>)}
        </select>
        {[[], [labels.filterValue], [labels.filterFrom, labels.filterTo]][fieldCount(condition)].map(field)}
      </div>
      <div id={messageId}>
        {message !== undefined && <p role="alert" className="hightable-filter-problem">{message}</p>}
        {hint && <p>{hint}</p>}
      </div>
      {listsBy && isCountable && (
        <Checklist frame={frame} column={column} others={others} order={listsBy} ticked={ticked ?? []} labels={labels} locale={locale} onChange={onTick} />
      )}
    </div>
  )
}
