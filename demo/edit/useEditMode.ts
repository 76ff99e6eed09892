import type { Column, HighTableHandle, HighTableProps } from 'hightable'
import type { FileDataFrame } from 'hightable/files'
import { useEffect, useMemo, useState, useSyncExternalStore, type RefObject } from 'react'
import type { Workspace } from '../workspace/workspace.js'
import { TableEdits, type EditState } from './tableEdits.js'

/** They outlast a change of tab, and go with their file. */
const known = new WeakMap<FileDataFrame, TableEdits>()
const OFF: EditState = { isOn: false, revision: 0, choices: new Map() }
const never = () => (): void => undefined

export interface EditMode extends EditState {
  /** Absent where the table is not a file. */
  edits: TableEdits | undefined
  /** What editing adds to a column. It keeps its identity until that changes. */
  settingsOf: (column: string) => Pick<Column, 'editable' | 'options' | 'pinned'>
  onCellKeyDown: HighTableProps['onCellKeyDown']
}

function editsOf(workspace: Workspace, file: FileDataFrame): TableEdits | undefined {
  const table = workspace.state.tables.find(({ frame }) => frame === file)
  if (table && !known.has(file)) known.set(file, new TableEdits(workspace, table, file))
  return known.get(file)
}

/** A choice that is itself a digit has that key. */
export function choiceFor(choices: string[], key: string): string | undefined {
  if (choices.some(choice => /^\d$/.test(choice))) return /^\d$/.test(key) && choices.includes(key) ? key : undefined
  return /^[1-9]$/.test(key) ? choices.at(Number(key) - 1) : undefined
}

export function useEditMode(workspace: Workspace, file: FileDataFrame | undefined, tableRef: RefObject<HighTableHandle | null>): EditMode {
  const [edits] = useState(() => file && editsOf(workspace, file))
  const state = useSyncExternalStore(edits?.subscribe ?? never, () => edits?.state ?? OFF)
  const { isOn, choices, frame } = state
  const settingsOf = useMemo((): EditMode['settingsOf'] => column => {
    const options = choices.get(column)
    // A label stays in view beside whatever it is about.
    return { editable: isOn, ...options && { options, pinned: 'end' } }
  }, [isOn, choices])

  useEffect(() => {
    if (isOn) tableRef.current?.focus()
  }, [isOn, tableRef])

  return {
    ...state,
    edits,
    settingsOf,
    onCellKeyDown({ row, rowNumber, column, value, event }) {
      const label = isOn && !event.ctrlKey && !event.metaKey && !event.altKey ? choiceFor(choices.get(column) ?? [], event.key) : undefined
      if (label === undefined) return
      event.preventDefault()
      // First, so that the cursor is on the record that the reader saw next, wherever the label sends this one.
      tableRef.current?.scrollToCell({ row: row + 1, column, activate: true })
      frame?.edit([{ rowNumber, column, value: label, previous: value as unknown }])
    },
  }
}
