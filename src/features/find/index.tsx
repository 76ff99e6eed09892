import { useRef, type KeyboardEvent, type ReactNode } from 'react'
import type { Feature, Host } from '../../react/feature.js'
import { keyName } from '../../react/input/events.js'
import { loadOnDemand } from '../loadOnDemand.js'
import type { FindCode, FindState } from './FindControls.js'

/** The field is there at once, so that no key is lost. What searches, and the buttons, come with the code. */
function FindBar(host: Host<FindState, FindCode>): ReactNode {
  const { state, setState, code, labels, returnFocus } = host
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
      {code && <code.Controls table={host} text={state.text} inputRef={inputRef} onClose={close} />}
    </div>
  )
}

/** The find bar. */
export const find: Feature<FindState, FindCode> = {
  name: 'find',
  load: loadOnDemand,
  isOn: props => props.find,
  keymap: [{ input: 'Mod+f', command: 'find.open' }],
  commands: {
    open({ state, setState, scrollerRef }) {
      setState(state ?? { text: '' })
      const input = scrollerRef.current?.parentElement?.querySelector<HTMLInputElement>(':scope > .hightable-find > input')
      input?.focus()
      input?.select()
    },
  },
  isDue: (_, state) => state !== undefined,
  Bar: FindBar,
}
