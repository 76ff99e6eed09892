import type { CellDetail, EditableDataFrame, HighTableHandle } from 'hightable'
import { useSyncExternalStore, type ReactElement, type RefObject } from 'react'
import { flushSync } from 'react-dom'
import { FORMATS, saveExport } from '../table/exporting.js'
import { Popover } from '../ui/Popover.js'
import { counted, grouped } from '../ui/text.js'
import { Tool } from '../ui/Tool.js'
import type { Workspace } from '../workspace/workspace.js'
import { ChangeList } from './ChangeList.js'
import { ColumnForm } from './ColumnForm.js'
import { addRow, selectedRowNumbers, shownRowOf } from './rows.js'
import { countChanges } from './tableEdits.js'
import { choiceFor, type EditMode } from './useEditMode.js'

interface EditBarProps {
  mode: EditMode
  workspace: Workspace
  name: string
  tableRef: RefObject<HighTableHandle | null>
  active: CellDetail | undefined
  selectedRows: number
  /** Makes a cell the active one. By default it is in the top row. */
  onGo: (row: number | undefined, column?: string) => void
}

function Legend({ choices }: { choices: string[] }): ReactElement {
  const keys = Array.from('0123456789').filter(key => choiceFor(choices, key) !== undefined)
  return <p className="legend">{keys.map(key => <span key={key}><kbd>{key}</kbd> {choiceFor(choices, key)}</span>)}</p>
}

function Tools({ mode, workspace, name, tableRef, active, selectedRows, onGo, frame }: EditBarProps & { frame: EditableDataFrame }): ReactElement {
  const { edits, changes, choices, isStoring, storeProblem } = mode
  const count = countChanges(changes)
  const labels = active && choices.get(active.column)
  const history = useSyncExternalStore(listener => {
    frame.eventTarget.addEventListener('update', listener)
    return () => { frame.eventTarget.removeEventListener('update', listener) }
  }, () => `${frame.canUndo ? 'undo' : ''} ${frame.canRedo ? 'redo' : ''}`)

  async function show(rowNumber: number, column: string | undefined, signal: AbortSignal): Promise<void> {
    const row = tableRef.current ? await shownRowOf(tableRef.current, rowNumber, signal) : undefined
    // The table draws a change in the next frame, and until then its rows are those from before.
    await new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)))
    if (row === undefined) workspace.report(`Row ${grouped(rowNumber + 1)} is not shown`, 'It is deleted, or the filters leave it out.')
    else onGo(row, column)
  }

  function add(): void {
    void workspace.run('Adding a row…', 'Could not add a row', async signal => { await show(await addRow(frame, signal), tableRef.current?.view().columns[0], signal) })
  }

  function remove(): void {
    void workspace.run('Deleting rows…', 'Could not delete the rows', async signal => {
      const table = tableRef.current
      frame.removeRows({ rowNumbers: table && selectedRows > 0 ? await selectedRowNumbers(table, signal) : active ? [active.rowNumber] : [] })
      table?.focus()
    })
  }

  function save(format: keyof typeof FORMATS): void {
    saveExport(workspace, frame, name, { format, filters: [], layout: undefined, escapeFormulas: workspace.state.escapeFormulas })
  }

  return (
    <div role="group" className="toolbar edit-bar" aria-label="Editing">
      <Tool icon="undo" label="Undo" isIconOnly disabled={!history.includes('undo')} onClick={() => frame.undo()} />
      <Tool icon="redo" label="Redo" isIconOnly disabled={!history.includes('redo')} onClick={() => frame.redo()} />
      <hr />
      <Tool icon="plus" label="Add row" onClick={add} />
      <Tool icon="delete" label={selectedRows > 0 ? `Delete ${counted(selectedRows, 'row')}` : 'Delete row'} disabled={selectedRows === 0 && !active} onClick={remove} />
      <Popover label="Add column" button={props => <Tool icon="columns" label="Add column" {...props} />}>
        {close => (
          <ColumnForm
            onAdd={(column, type, choices) => {
              flushSync(() => {
                frame.addColumn(column, type)
                edits?.setChoices(column, choices)
              })
              close()
              onGo(undefined, column)
            }}
          />
        )}
      </Popover>
      {labels && <Legend choices={labels} />}
      <span role="status" className="muted stored">{count === 0 || storeProblem !== undefined ? '' : isStoring ? 'Storing…' : 'Kept in this browser'}</span>
      <Popover label="Changes" button={props => <Tool icon="changes" label={counted(count, 'change')} {...props} />}>
        {close => (
          <ChangeList
            frame={frame}
            changes={changes}
            onGo={(rowNumber, column) => {
              close()
              void workspace.run('Finding the row…', 'Could not find the row', signal => show(rowNumber, frame.header.find(name => name === column), signal))
            }}
          />
        )}
      </Popover>
      <Popover label="Save" button={props => <Tool icon="export" label="Save" {...props} />}>
        {close => (
          <form>
            <p className="muted">A copy with your changes: all rows and columns, in the file’s order.</p>
            {(Object.keys(FORMATS) as (keyof typeof FORMATS)[]).map(format => (
              <button key={format} type="button" className="button" onClick={() => { close(); save(format) }}>Save as {FORMATS[format].name}</button>
            ))}
          </form>
        )}
      </Popover>
    </div>
  )
}

/** The tools of editing while it is on, and what there is to say about stored changes. */
export function EditBar(props: EditBarProps): ReactElement {
  const { edits, isOn, frame, offer, hasOthers, storeProblem, changes } = props.mode
  return (
    <>
      {offer && (
        <div role="status" className="problem warning">
          <p>This browser has kept {offer.version as number === 1 ? counted(countChanges(offer.changes), 'change') : 'changes'} to this file.</p>
          <button type="button" className="button primary" onClick={() => edits?.restore()}>Restore</button>
          <button type="button" className="button" onClick={() => edits?.discard()}>Discard</button>
        </div>
      )}
      {hasOthers && (
        <div role="status" className="problem warning">
          <p>This browser has kept changes to another version of this file. They are not applied to this one.</p>
          <Tool icon="close" label="Dismiss" isIconOnly onClick={() => edits?.dismissOthers()} />
        </div>
      )}
      {storeProblem !== undefined && countChanges(changes) > 0 && (
        <div role="alert" className="problem"><p><strong>Your changes cannot be stored</strong> {storeProblem} Save them before you close this table.</p></div>
      )}
      {isOn && frame && <Tools {...props} frame={frame} />}
    </>
  )
}
