import type { DataFrame } from 'hightable'
import { useState, type ReactElement, type SubmitEvent } from 'react'
import { counted } from '../ui/text.js'

/** Takes a position in the rows as shown, counted from 1. */
export function GoToRow({ frame, onGo }: { frame: DataFrame, onGo: (row: number) => void }): ReactElement {
  const [text, setText] = useState('')
  const [error, setError] = useState<string>()

  function submit(event: SubmitEvent): void {
    event.preventDefault()
    const position = /^\d{1,3}([,. ']?\d{3})*$/.test(text.trim()) ? Number(text.replace(/\D/g, '')) : 0
    if (position < 1 || !Number.isSafeInteger(position)) setError('Give a whole number, from 1.')
    else if (position > frame.numRows && frame.complete !== false) setError(`The table shows ${counted(frame.numRows, 'row')}.`)
    else onGo(position - 1)
  }

  return (
    <form onSubmit={submit}>
      <label>Row<input inputMode="numeric" value={text} onChange={({ target }) => { setText(target.value) }} /></label>
      {error && <p role="alert" className="error">{error}</p>}
      <button className="button primary">Go</button>
    </form>
  )
}
