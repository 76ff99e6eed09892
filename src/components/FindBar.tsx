import { useContext, useState, type KeyboardEvent, type ReactElement, type Ref } from 'react'
import { orderId } from '../dataframe/orderKeys.js'
import type { FindStep } from '../grid/goToMatch.js'
import type { GridModel } from '../grid/gridModel.js'
import type { GridView } from '../grid/gridView.js'
import { useFind, type FindOutcome, type Search } from '../hooks/useFind.js'
import { isShortcut } from './input/shortcut.js'
import { LabelsContext, type Labels } from './labels.js'

interface FindBarProps {
  model: GridModel
  view: GridView
  text: string
  inputRef: Ref<HTMLInputElement>
  onChange: (text: string) => void
  onClose: () => void
}

function outcomeText(outcome: FindOutcome | undefined, labels: Labels): string {
  if (outcome instanceof Error) return outcome.message
  if (typeof outcome === 'object') return labels.cellName(outcome.rowNumber + 1, outcome.column)
  return outcome ? outcome === 'none' ? labels.noMatch : labels.searching : ''
}

export function FindBar({ model, view, text, inputRef, onChange, onClose }: FindBarProps): ReactElement {
  const labels = useContext(LabelsContext)
  // A search belongs to the frame that it began on: the next may be made by the very render that its match causes.
  const [search, setSearch] = useState<Search & { model: GridModel }>()
  const outcome = useFind(model, search?.model === model ? search : undefined, orderId(view.orderBy))

  function find(step: FindStep, wanted = text): void {
    setSearch(wanted ? { text: wanted, step, model } : undefined)
  }

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    const input = event.currentTarget.querySelector('input')
    if (event.nativeEvent.isComposing) return
    if (event.key === 'Escape') onClose()
    else if (isShortcut(event, 'f')) input?.select()
    // Until the first match is found, Enter means that one.
    else if (event.key === 'Enter' && event.target === input) find(event.shiftKey ? 'previous' : search?.step === 'here' && outcome === 'searching' ? 'here' : 'next')
    else return
    event.preventDefault()
    event.stopPropagation()
  }

  function iconButton(icon: string, label: string, onClick: () => void): ReactElement {
    return <button type="button" className={`hightable-icon hightable-${icon}`} title={label} aria-label={label} onClick={onClick} />
  }

  return (
    <div role="search" className="hightable-find" onKeyDown={onKeyDown}>
      <input
        ref={inputRef}
        type="search"
        value={text}
        placeholder={labels.find}
        aria-label={labels.find}
        autoFocus
        onChange={event => {
          // It is no field of a form that the table is in.
          event.stopPropagation()
          onChange(event.target.value)
          find('here', event.target.value)
        }}
      />
      {iconButton('previous', labels.findPrevious, () => { find('previous') })}
      {iconButton('next', labels.findNext, () => { find('next') })}
      <span role="status">{outcomeText(outcome, labels)}</span>
      {outcome === 'searching' && (
        <button
          type="button"
          className="hightable-button hightable-delayed"
          onClick={({ currentTarget }) => { setSearch(undefined); currentTarget.parentElement?.querySelector('input')?.focus() }}
        >
          {labels.cancel}
        </button>
      )}
      {iconButton('close', labels.close, onClose)}
    </div>
  )
}
