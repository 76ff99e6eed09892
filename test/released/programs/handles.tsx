// A user's test mocks the handles, and their components hold them in refs.
import HighTable, { type DataFrame, type TableHandle } from 'hightable'
import { SqlWorkbench, type WorkbenchHandle } from 'hightable/workbench'
import { createRef, useRef } from 'react'

export const calls: unknown[] = []

export const table: TableHandle = {
  scrollToCell({ row, column, activate }) { calls.push(row.toFixed(), column?.length, activate) },
  focus() { calls.push('focus') },
  openFind() { calls.push('openFind') },
  autoSizeColumns() { calls.push('autoSizeColumns') },
}

export const workbench: WorkbenchHandle = {
  run() { calls.push('run') },
  cancel() { calls.push('cancel') },
  focus(selection) { calls.push(selection?.start, selection?.end) },
}

const shared = createRef<TableHandle>()

export function WithRefs({ data }: { data: DataFrame }) {
  const tableRef = useRef<TableHandle>(null)
  const workbenchRef = useRef<WorkbenchHandle>(null)
  return (
    <div onClick={() => tableRef.current?.scrollToCell({ row: 1, column: 'a', activate: true })}>
      <HighTable data={data} ref={tableRef} />
      <HighTable data={data} ref={shared} />
      <HighTable data={data} ref={handle => { handle?.focus() }} />
      <SqlWorkbench ref={workbenchRef} />
    </div>
  )
}
