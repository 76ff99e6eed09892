import { useContext, type ReactElement, type RefObject } from 'react'
import { isShortcut } from './input/shortcut.js'
import { LabelsContext } from './labels.js'

interface FindBarProps {
  text: string
  inputRef: RefObject<HTMLInputElement | null>
  onChange: (text: string) => void
  onClose: () => void
  /** What searches, and the buttons. They come with the extras. */
  children: ReactElement | undefined
}

/** The field is there at once, so that no key is lost. */
export function FindBar({ text, inputRef, onChange, onClose, children }: FindBarProps): ReactElement {
  const { find } = useContext(LabelsContext)
  return (
    <div
      role="search"
      className="hightable-find"
      onKeyDown={event => {
        if (event.nativeEvent.isComposing) return
        if (event.key === 'Escape') onClose()
        else if (isShortcut(event, 'f')) inputRef.current?.select()
        // Enter must not submit a form that the table is in.
        else if (event.key !== 'Enter' || event.target !== inputRef.current) return
        event.preventDefault()
        event.stopPropagation()
      }}
    >
      <input
        ref={inputRef}
        type="search"
        value={text}
        placeholder={find}
        aria-label={find}
        autoFocus
        onChange={event => {
          // Nor is it one of that form's fields.
          event.stopPropagation()
          onChange(event.target.value)
        }}
      />
      {children}
    </div>
  )
}
