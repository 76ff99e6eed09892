import { useState, type ReactElement, type RefObject } from 'react'
import type { GridModel } from '../../grid/gridModel.js'
import type { CellText, FeatureCode, ShownTable } from '../../react/feature.js'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import type { Labels } from '../../react/labels.js'
import { orderId } from '../../table/orderKeys.js'
import { exactText } from '../../values/formatValue.js'
import { textMatcher, withPlainSpaces } from '../../values/textMatcher.js'
import delayed from '../delayed.css?text'
import { allLabels } from '../labels.js'
import css from './find.css?text'
import { useSearch, type FindOutcome, type FindStep, type Search } from './useSearch.js'

/** Absent while the bar is closed. */
export interface FindState { text: string }

/** Gives a function that marks this text, in any case, in the cells that a search for it finds. */
function highlighter(wanted: string): CellText {
  const matches = textMatcher(wanted)
  const matchesLocal = textMatcher(withPlainSpaces(wanted))
  // Splitting by it gives the matches at the odd indexes.
  const pattern = new RegExp(`(${wanted.replace(/[$()*+./?[\\\]^{|}]/g, '\\$&')})`, 'iu')
  return ({ state, value, text }, { format, localText, type }) => {
    // A search sees neither the text of `format` nor the mark at the end of a text that is cut.
    const isExact = !format && !localText && !wanted.includes('…')
    if (state !== 'loaded' || !matches(isExact ? text : exactText(value, type)) && !(localText && matchesLocal(withPlainSpaces(text)))) return text
    const parts = text.split(pattern)
    return parts.length < 2 ? <mark>{text}</mark> : parts.map((part, index) => index % 2 === 0 ? part : <mark key={index}>{part}</mark>)
  }
}

interface FindControlsProps {
  table: ShownTable
  text: string
  inputRef: RefObject<HTMLInputElement | null>
  onClose: () => void
}

function outcomeText(outcome: FindOutcome | undefined, labels: Labels): string {
  if (outcome instanceof Error) return outcome.message
  if (typeof outcome === 'object') return labels.cellName(outcome.rowNumber + 1, outcome.column)
  return outcome ? outcome === 'none' ? labels.noMatch : labels.searching : ''
}

function iconButton(icon: string, label: string, onClick: () => void): ReactElement {
  return <button type="button" className={`hightable-icon hightable-${icon}`} title={label} aria-label={label} onClick={onClick} />
}

/** Runs the find bar's search, and draws all of the bar but its field. */
function FindControls({ table, text, inputRef, onClose }: FindControlsProps): ReactElement {
  const { model, view } = table
  const labels = allLabels(table)
  // A search belongs to the frame that it began on: the next may be made by the very render that its match causes.
  const [search, setSearch] = useState<Search & { model: GridModel }>()
  const [typed, setTyped] = useState('')
  const outcome = useSearch(model, search?.model === model ? search : undefined, orderId(view.orderBy), model.source.filter)

  function find(step: FindStep): void {
    setSearch(text ? { text, step, model } : undefined)
  }

  if (text !== typed) {
    setTyped(text)
    find('here')
  }

  useBrowserLayoutEffect(() => {
    const input = inputRef.current
    function onKeyDown({ key, shiftKey, isComposing }: KeyboardEvent): void {
      // Until the first match is found, Enter means that one.
      if (key === 'Enter' && !isComposing) find(shiftKey ? 'previous' : search?.step === 'here' && outcome === 'searching' ? 'here' : 'next')
    }
    input?.addEventListener('keydown', onKeyDown)
    return () => input?.removeEventListener('keydown', onKeyDown)
  })

  return (
    <>
      {iconButton('previous', labels.findPrevious, () => { find('previous') })}
      {iconButton('next', labels.findNext, () => { find('next') })}
      <span role="status">{outcomeText(outcome, labels)}</span>
      {outcome === 'searching' && (
        <button
          type="button"
          className="hightable-button hightable-delayed"
          onClick={() => { setSearch(undefined); inputRef.current?.focus() }}
        >
          {labels.cancel}
        </button>
      )}
      {iconButton('close', labels.close, onClose)}
    </>
  )
}

export interface FindCode extends FeatureCode<FindState> { Controls: typeof FindControls }

const highlighters = new WeakMap<FindState, CellText>()

export const findCode: FindCode = {
  css: css + delayed,
  Controls: FindControls,
  draws(state) {
    if (state?.text && !highlighters.has(state)) highlighters.set(state, highlighter(state.text))
    return state?.text ? { cellText: highlighters.get(state) } : undefined
  },
}
