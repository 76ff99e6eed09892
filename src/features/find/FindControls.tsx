import { useState, type ReactElement, type RefObject } from 'react'
import type { GridModel } from '../../grid/gridModel.js'
import type { ShownTable } from '../../react/feature.js'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import type { Labels } from '../../react/labels.js'
import { orderId } from '../../table/orderKeys.js'
import { allLabels } from '../labels.js'
import { useMarkInView } from './highlighter.js'
import { useSearch, type FindOutcome, type FindStep, type Search } from './useSearch.js'

/** Absent while the bar is closed. */
export interface FindState { text: string }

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
export function FindControls({ table, text, inputRef, onClose }: FindControlsProps): ReactElement {
  const { model, view } = table
  const labels = allLabels(table)
  // A search belongs to the frame that it began on: the next may be made by the very render that its match causes.
  const [search, setSearch] = useState<Search & { model: GridModel }>()
  const [typed, setTyped] = useState('')
  const outcome = useSearch(model, search?.model === model ? search : undefined, orderId(view.orderBy), model.source.filter)
  useMarkInView(table, typeof outcome === 'object' && !(outcome instanceof Error) ? outcome : undefined)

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
