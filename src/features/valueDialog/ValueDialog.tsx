import { memo, useId, useRef, useState, type ReactElement, type ReactNode, type SyntheticEvent } from 'react'
import type { FeatureCode, Host } from '../../react/feature.js'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import { exactText } from '../../values/formatValue.js'
import { own } from '../../values/own.js'
import { writeText } from '../copy/clipboard.js'
import { allLabels } from '../labels.js'
import { whenLoaded } from '../reports/whenLoaded.js'
import css from './valueDialog.css?text'

/** Characters in a part. Only the parts in view are laid out. */
const PART_LENGTH = 8000
const MAX_SHOWN = 2_000_000

/** A setting that a feature may give one of `columns`. What it draws, if anything, takes the place of the text. */
export interface DrawsWhole { drawWhole?: (value: unknown) => ReactNode }

/** The text of a picture is made only for a copy. */
interface OpenValue { rowNumber: number, column: string, text: string, drawn: ReactNode, exact: () => string }

/** Cut at a line break where there is one, and never inside a surrogate pair. */
function partsOf(text: string): string[] {
  const parts: string[] = []
  for (let start = 0; start < Math.min(text.length, MAX_SHOWN); start += parts[parts.length - 1].length) {
    const part = text.slice(start, start + PART_LENGTH)
    const lineEnd = part.lastIndexOf('\n') + 1
    if (part.length < PART_LENGTH) parts.push(part)
    else parts.push(lineEnd > PART_LENGTH / 2 ? part.slice(0, lineEnd) : part.replace(/[\ud800-\udbff]$/, ''))
  }
  return parts
}

const Parts = /* @__PURE__ */ memo(function Parts({ text }: { text: string }): ReactElement[] {
  return partsOf(text).map((part, index) => <div key={index}>{part}</div>)
})

function ValueDialog({ host, value: { rowNumber, column, text, drawn, exact } }: { host: Host<OpenValue>, value: OpenValue }): ReactElement {
  const labels = allLabels(host)
  const dialogRef = useRef<HTMLDialogElement>(null)
  const id = useId()
  const [outcome, setOutcome] = useState('')

  useBrowserLayoutEffect(() => {
    const dialog = dialogRef.current
    if (!dialog || dialog.open) return
    // jsdom has no modal dialogs.
    if (dialog.showModal as unknown) dialog.showModal()
    else dialog.open = true
  }, [])

  function onClose(): void {
    host.setState(undefined)
    host.returnFocus()
  }

  function copy(): void {
    if (!dialogRef.current) return
    writeText(drawn ? exact() : text, dialogRef.current.ownerDocument).then(() => { setOutcome(labels.copied) }, (error: unknown) => {
      setOutcome(labels.copyFailed((error as Error).message))
    })
  }

  /** React would pass the event on to a dialog that the table is in. */
  function closeAlone(event: SyntheticEvent): void {
    event.preventDefault()
    event.stopPropagation()
    onClose()
  }

  return (
    <dialog
      ref={dialogRef}
      className="hightable-value"
      aria-labelledby={id}
      onCancel={closeAlone}
      onClose={closeAlone}
      // The content fills the dialog, so only the backdrop is the dialog itself.
      onMouseDown={({ target, currentTarget, detail }) => { if (target === currentTarget && detail < 2) onClose() }}
      onKeyDown={event => { if (event.key === 'Escape') closeAlone(event) }}
    >
      <div id={id} className="hightable-value-name">{labels.cellName(rowNumber + 1, column)}</div>
      <div role="document" className="hightable-value-text" tabIndex={0} dir="auto">{drawn ?? <Parts text={text} />}</div>
      <div className="hightable-value-actions">
        <span role="status">{outcome || text.length > MAX_SHOWN && labels.valueCut(MAX_SHOWN)}</span>
        <button type="button" className="hightable-button" onClick={copy}>{labels.copy}</button>
        <button type="button" className="hightable-button" onClick={onClose}>{labels.close}</button>
      </div>
    </dialog>
  )
}

export const valueDialogCode: FeatureCode<OpenValue> = {
  css,
  Overlay: host => host.state && <ValueDialog host={host} value={host.state} />,
  commands: {
    open({ model, props, setState }, call) {
      whenLoaded(model, call, ({ rowNumber, value }, { index, name, label, type }) => {
        if (index < 0) return
        const drawn = (props.columns && own(props.columnConfiguration, name) as DrawsWhole | undefined)?.drawWhole?.(value)
        const exact = (): string => exactText(value, type)
        setState({ rowNumber, column: label, text: drawn ? '' : exact(), drawn, exact })
      })
    },
  },
}
