import HighTable, { formatValue, type Column, type DataFrame, type Filter, type HighTableHandle } from 'hightable'
import { useCallback, useMemo, useRef, useState, type ReactElement } from 'react'
import { flushSync } from 'react-dom'
import { Panel } from '../panels/SidePanel.js'
import { saveExport } from '../table/exporting.js'
import { counted } from '../ui/text.js'
import { Tool } from '../ui/Tool.js'
import { useWork, type Work } from '../ui/useWork.js'
import { typeOf } from '../workspace/filters.js'
import { messageOf, type SummaryChoice, type TableMemory, type Workspace } from '../workspace/workspace.js'
import { groupRows } from './groupRows.js'
import { groupName, keyText, summarize, type GroupKey, type Summary } from './summary.js'
import { SummaryForm } from './SummaryForm.js'
import { summarySql } from './summarySql.js'

interface SummarizeProps {
  workspace: Workspace
  name: string
  /** Absent for the result of a query. */
  memory: TableMemory | undefined
  /** The rows that pass `filter`. Absent while that changes. */
  data: DataFrame | undefined
  filter: Filter | null
  /** It is another object after each change of the rows. */
  columns: Pick<DataFrame, 'header' | 'columnTypes'>
  onClose: () => void
}

const FIRST_CHOICE: SummaryChoice = { rows: [], pivot: undefined, values: [{ op: 'count' }] }

/** Each table shows its errors itself. */
const ignore = (): void => undefined

function summaryColumns({ choice, frame, numbers, keysOf }: Summary, onOpen: (keys: GroupKey[]) => void): Column[] {
  const keys = choice.rows.map((group, at): Column => {
    const name = frame.header[at]
    const isWeekday = typeof group !== 'string' && group.by === 'weekday'
    const format = (key: unknown): string => typeof key === 'number' ? keyText(group, key, undefined) : formatValue(key)
    return isWeekday ? { name, pinned: 'start', align: 'start', format } : { name, pinned: 'start' }
  })
  return [...keys, ...numbers.map(({ name, label, heading, within }): Column => ({
    name,
    label,
    group: heading,
    className: within || choice.pivot === undefined ? undefined : 'total',
    renderCell: ({ value, rowNumber }: { value: unknown, rowNumber: number }) => value !== null && (
      <button type="button" className="behind" title="Show the rows behind this" onClick={() => { onOpen([...keysOf(rowNumber), ...within ? [within] : []]) }}>
        {formatValue(value, typeOf(frame, name))}
      </button>
    ),
  }))]
}

/** A pivot of the rows that pass the filters, and the rows behind any of its numbers. */
export function Summarize({ workspace, name, memory, data, filter, columns, onClose }: SummarizeProps): ReactElement {
  const [choice, setChoice] = useState(memory?.summary ?? FIRST_CHOICE)
  const pivotRef = useRef<HighTableHandle>(null)
  const rowsRef = useRef<HighTableHandle>(null)
  const [opened, setOpened] = useState<{ summary: Summary, keys: GroupKey[] }>()

  const work = useMemo((): Work<Summary> | undefined => {
    if (!data || columns.header.length === 0 || choice.values.length === 0) return undefined
    return (signal, onProgress) => summarize(data, choice, signal, onProgress)
  }, [data, columns, choice])
  const { result: summary, notice } = useWork(work, 'Summarizing…')
  const keys = opened?.summary === summary ? opened?.keys : undefined
  const behind = useWork(useMemo((): Work<DataFrame> | undefined => data && keys && (signal => groupRows(data, keys, signal)), [data, keys]), 'Finding the rows…')
  const open = useCallback((next: GroupKey[]) => { setOpened(summary && { summary, keys: next }) }, [summary])
  const settings = useMemo(() => summary && summaryColumns(summary, open), [summary, open])
  const rowColumns = useMemo(() => columns.header.map(name => ({ name })), [columns])

  function back(): void {
    flushSync(() => { setOpened(undefined) })
    pivotRef.current?.focus()
  }

  function download(): void {
    const [frame, table] = keys ? [behind.result, rowsRef.current] : [summary?.frame, pivotRef.current]
    if (!frame || !table) return
    const { columns, orderBy } = table.view()
    saveExport(workspace, frame, name, { format: 'csv', suffix: keys ? '-rows' : '-summary', filters: [], columns, orderBy, escapeFormulas: workspace.state.escapeFormulas })
  }

  function choose(next: SummaryChoice): void {
    setChoice(next)
    Object.assign(memory ?? {}, { summary: next })
  }

  function openAsSql(): void {
    const { tables, sql = '', engine } = workspace.state
    const table = tables.find(other => other.memory === memory)?.sqlName
    try {
      if (summary) workspace.openQuery(summarySql(summary, { from: table === undefined ? { query: sql } : { table }, columns, filter, engine }))
    } catch (thrown) {
      workspace.report('Could not write this summary as SQL', messageOf(thrown))
    }
  }

  return (
    <Panel label="Summarize" className="summary" onClose={onClose}>
      <div hidden={keys !== undefined}><SummaryForm columns={columns} choice={choice} onChange={choose} /></div>
      <div className="summary-tools">
        {keys && <button type="button" className="button" autoFocus onClick={back}>Back to the summary</button>}
        <span role="status">
          {keys && behind.result && [counted(behind.result.numRows, 'row'), ...keys.map(({ group, text }) => `${groupName(group)}: ${text}`)].join(' · ')}
          {choice.values.length === 0 && 'Add a value.'}
        </span>
        {notice ?? behind.notice}
        <Tool icon="export" label="Export CSV" disabled={!(keys ? behind.result : summary)} onClick={download} />
        {!keys && <Tool icon="sql" label="Open as SQL" disabled={!summary} onClick={openAsSql} />}
      </div>
      {summary && (
        <div className="panel-table" hidden={keys !== undefined}>
          <HighTable
            ref={pivotRef}
            data={summary.frame}
            columns={settings}
            aria-label="Summary"
            focus={false}
            getRowClassName={({ row }) => row === summary.frame.numRows - 1 ? 'total' : undefined}
            onError={ignore}
          />
        </div>
      )}
      {behind.result && (
        <div className="panel-table">
          <HighTable ref={rowsRef} data={behind.result} columns={rowColumns} aria-label="Rows behind the number" focus={false} onError={ignore} />
        </div>
      )}
    </Panel>
  )
}
