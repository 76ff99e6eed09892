import { useRef, type KeyboardEvent, type ReactNode } from 'react'
import type { CellText, FeatureCode, Host } from '../../react/feature.js'
import { keyName } from '../../react/input/events.js'
import delayed from '../delayed.css?text'
import { allLabels } from '../labels.js'
import css from './find.css?text'
import { FindControls, type FindState } from './FindControls.js'
import { highlighter } from './highlighter.js'

function FindBar(host: Host<FindState>): ReactNode {
  const { state, setState, returnFocus } = host
  const labels = allLabels(host)
  const inputRef = useRef<HTMLInputElement>(null)
  if (!state) return null

  function close(): void {
    setState(undefined)
    returnFocus()
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key, target, ctrlKey, metaKey, altKey, shiftKey } = event
    if (event.nativeEvent.isComposing) return
    if (key === 'Escape') close()
    else if ((ctrlKey || metaKey) && !altKey && !shiftKey && keyName(event) === 'f') inputRef.current?.select()
    // Enter must not submit a form that the table is in.
    else if (key !== 'Enter' || target !== inputRef.current) return
    event.preventDefault()
    event.stopPropagation()
  }

  return (
    <div role="search" className="hightable-find" onKeyDown={onKeyDown}>
      <input
        ref={inputRef}
        type="search"
        value={state.text}
        placeholder={labels.find}
        aria-label={labels.find}
        autoFocus
        onChange={event => {
          // Nor is it one of that form's fields.
          event.stopPropagation()
          setState({ text: event.target.value })
        }}
      />
      <FindControls table={host} text={state.text} inputRef={inputRef} onClose={close} />
    </div>
  )
}

export interface FindCode extends FeatureCode<FindState> {
  /** `typed` has the keys that were pressed while this code loaded. */
  open: (host: Host<FindState>, typed: string[]) => void
}

const highlighters = new WeakMap<FindState, CellText>()

export const findCode: FindCode = {
  css: css + delayed,
  Bar: FindBar,
  draws(state) {
    if (state?.text && !highlighters.has(state)) highlighters.set(state, highlighter(state.text))
    return state?.text ? { cellText: highlighters.get(state) } : undefined
  },
  open({ state, setState, scrollerRef }, typed) {
    if (typed.includes('Escape')) return
    const text = typed.reduce((text, key) => key === 'Backspace' ? text.slice(0, -1) : key.length === 1 ? text + key : text, '')
    setState(state ?? { text })
    const input = scrollerRef.current?.parentElement?.querySelector<HTMLInputElement>(':scope > .hightable-find > input')
    input?.focus()
    input?.select()
  },
}
