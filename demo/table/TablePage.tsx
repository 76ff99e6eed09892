import HighTable, { type CellDetail, type Column, type ColumnLayout, type DataFrame, type HighTableHandle } from 'hightable'
import type { FileDataFrame } from 'hightable/files'
import { useDeferredValue, useEffect, useMemo, useRef, useState, useSyncExternalStore, type ReactElement } from 'react'
import { flushSync } from 'react-dom'
import { EditBar } from '../edit/EditBar.js'
import { useEditMode } from '../edit/useEditMode.js'
import { ProfilePanel } from '../panels/ProfilePanel.js'
import { SidePanel, type PanelName } from '../panels/SidePanel.js'
import { Summarize } from '../summary/Summarize.js'
import { Popover } from '../ui/Popover.js'
import { escapeNotice } from '../ui/text.js'
import { Tool } from '../ui/Tool.js'
import { typeOf, type ColumnFilter } from '../workspace/filters.js'
import type { View } from '../workspace/link.js'
import { SAMPLE_URL } from '../workspace/origins.js'
import { fromTable } from '../workspace/tableFilter.js'
import type { TableMemory, Workspace } from '../workspace/workspace.js'
import { ColumnList, shownColumns, useColumns, withHidden } from './columns.js'
import { ExportForm, saveExport, type ExportChoice } from './exporting.js'
import { Filters, openFilterControl, useFiltered } from './filtering.js'
import { GoToRow } from './GoToRow.js'
import { ColumnHeader, ProfilesContext, useProfiles } from './profiles.js'
import type { CellRange } from './rangeTotals.js'
import { FIRST_LOOK, lookSettings, RowLookForm, useContents } from './rowLook.js'
import { StatusLine } from './StatusLine.js'
import { useTicks } from './useTicks.js'
import { Warnings } from './Warnings.js'

/** A remote file of more bytes than this is read only as far as the reader asks. */
const SMALL_REMOTE_BYTES = 16e6
/** Pixels that a profile needs. */
const PROFILE_WIDTH = 148
/** For two dates side by side, or a decimal's type beside its nulls. */
const WIDER_PROFILES: Partial<Record<string, number>> = { date: 164, decimal: 168 }
const LABELS = { copiedEscaped: (cells: number) => `Copied. ${escapeNotice(cells, 'the copy')}` }
const FILTERED_LABELS = { ...LABELS, noRows: 'No rows match these filters' }

interface TablePageProps {
  workspace: Workspace
  name: string
  source: DataFrame
  /** Absent unless this page reads the table's files itself. */
  file?: { frame: FileDataFrame, url: string | undefined }
  /** Absent for the result of a query. */
  memory?: TableMemory
  view: View
  onViewChange: (view: View) => void
}

/** The table shows each error itself. */
const ignore = (): void => undefined

function remember(memory: TableMemory | undefined, changes: TableMemory): void {
  Object.assign(memory ?? {}, changes)
}

/** One table, with its tools, its side panel and its status line. */
export default function TablePage({ workspace, name, source, file, memory, view, onViewChange }: TablePageProps): ReactElement {
  const { orderBy, filters, groupBy } = view
  const escapeFormulas = useSyncExternalStore(workspace.subscribe, () => workspace.state.escapeFormulas)
  const tableRef = useRef<HighTableHandle>(null)
  const areaRef = useRef<HTMLDivElement>(null)
  const topRow = useRef(0)
  const isCheap = file !== undefined && (file.url === undefined || file.url === SAMPLE_URL || file.frame.readStats().fileBytes <= SMALL_REMOTE_BYTES)
  const { filter, data, error } = useFiltered(source, view, tableRef)
  const ticks = useTicks({ workspace, source, shown: data, view, memory, tableRef })
  const editMode = useEditMode(workspace, file?.frame, tableRef)
  const { edits, settingsOf } = editMode
  const [layout, setLayout] = useState(memory?.layout)
  const [active, setActive] = useState<CellDetail>()
  const [range, setRange] = useState<CellRange & { view: View }>()
  const [panel, setPanel] = useState<PanelName | 'summary' | { profile: string }>()
  const profiled = typeof panel === 'object' ? [panel.profile] : []
  const [hasProfiles, setHasProfiles] = useState(memory?.hasProfiles ?? isCheap)
  const [look, setLook] = useState(memory?.look ?? FIRST_LOOK)
  const [contents, noteViewport] = useContents(tableRef, source, data)
  const [visibleColumns, setVisibleColumns] = useState('[]')
  const profiles = useProfiles(data, [...profiled, ...hasProfiles ? JSON.parse(visibleColumns) as string[] : []], editMode.revision)

  const sourceColumns = useColumns(source)
  const { header, columnTypes } = sourceColumns
  const currentRange = useMemo(() => range?.view === view ? { ...range, sourceColumns } : undefined, [range, view, sourceColumns])
  const columns = useMemo(() => shownColumns(header, layout), [header, layout])
  const settings = useMemo(() => header.map((column): Column => {
    const type = typeOf({ columnTypes }, column)
    const plain = { name: column, ...settingsOf(column), ...lookSettings(look, type, contents.get(column)) }
    if (!hasProfiles) return plain
    const minWidth = WIDER_PROFILES[type?.kind ?? ''] ?? PROFILE_WIDTH
    return { ...plain, minWidth, className: 'profiled', headerComponent: <ColumnHeader column={column} type={type} /> }
  }), [header, columnTypes, hasProfiles, settingsOf, look, contents])

  // The table's first render goes in slices, and its layout gets a task apart from that of the tools around it.
  const hasTable = useDeferredValue(true, false)
  const [lastRow] = useState(memory?.lastRow)
  useEffect(() => {
    if (hasTable && lastRow) tableRef.current?.scrollToCell({ row: lastRow })
  }, [hasTable, lastRow])

  function changeLayout(next: ColumnLayout): void {
    setLayout(next)
    remember(memory, { layout: next })
  }

  function goTo(row: number, column?: string): void {
    if (column !== undefined) flushSync(() => { changeLayout(withHidden(layout, column, false)) })
    tableRef.current?.scrollToCell({ row, column, activate: true })
    tableRef.current?.focus()
  }

  function openFilter(column = active?.column ?? (JSON.parse(visibleColumns) as string[]).at(0) ?? header[0]): void {
    if (!header.includes(column)) return
    if (!columns.includes(column)) flushSync(() => { changeLayout(withHidden(layout, column, false)) })
    // It would also open a closed group.
    if (!(JSON.parse(visibleColumns) as string[]).includes(column)) tableRef.current?.scrollToCell({ row: topRow.current, column })
    openFilterControl(areaRef.current, column)
  }

  function closePanel(): void {
    flushSync(() => { setPanel(undefined) })
    tableRef.current?.focus()
  }

  function download({ format, isSelection }: ExportChoice): void {
    const request = { format, layout, orderBy, selection: isSelection ? ticks.selection : undefined, escapeFormulas }
    // Only the table has the rows in the order of their groups.
    const arranged = groupBy && tableRef.current?.view().frame as DataFrame | undefined
    saveExport(workspace, arranged ?? source, name, { ...request, filters: arranged ? [] : filters })
  }

  const setFilters = (next: ColumnFilter[]): void => { onViewChange({ ...view, filters: next }) }
  const panelTool = (target: PanelName | 'summary'): object => ({ 'aria-pressed': panel === target, onClick: () => { setPanel(panel === target ? undefined : target) } })

  return (
    <div className="table-page">
      <div className="toolbar">
        <Filters source={source} filters={filters} onOpen={openFilter} onChange={setFilters} />
        <Tool icon="find" label="Find" onClick={() => tableRef.current?.openFind()} />
        <Popover label="Go to row" button={props => <Tool icon="row" label="Go to row" {...props} />}>
          {close => <GoToRow frame={data ?? source} onGo={row => { close(); goTo(row) }} />}
        </Popover>
        <Popover label="Columns" button={props => <Tool icon="columns" label="Columns" {...props} />}>
          {close => (
            <ColumnList
              source={source}
              shown={columns}
              onToggle={(column, isShown) => { changeLayout(withHidden(layout, column, !isShown)) }}
              onGo={column => { close(); goTo(topRow.current, column) }}
            />
          )}
        </Popover>
        <Popover label="Height" button={props => <Tool icon="rows" label="Height" {...props} />}>
          {() => <RowLookForm look={look} onChange={next => { setLook(next); remember(memory, { look: next }) }} />}
        </Popover>
        <Popover label="Export" button={props => <Tool icon="export" label="Export" disabled={!data || header.length === 0} {...props} />}>
          {close => (
            <ExportForm
              ticks={ticks}
              hasColumns={columns.length > 0}
              escapeFormulas={escapeFormulas}
              onEscapeFormulasChange={isOn => { workspace.setEscapeFormulas(isOn) }}
              onExport={choice => { close(); download(choice) }}
            />
          )}
        </Popover>
        <hr />
        {edits && <Tool icon="edit" label="Edit" aria-pressed={editMode.isOn} disabled={editMode.offer !== undefined} onClick={() => void edits.setOn(!editMode.isOn)} />}
        <Tool icon="profile" label="Profiles" aria-pressed={hasProfiles} onClick={() => { setHasProfiles(!hasProfiles); remember(memory, { hasProfiles: !hasProfiles }) }} />
        <Tool icon="summary" label="Summarize" {...panelTool('summary')} />
        <Tool icon="cell" label="Cell" {...panelTool('cell')} />
        {file && <Tool icon="file" label="File" {...panelTool('file')} />}
      </div>
      {file && <Warnings frame={file.frame} />}
      <EditBar
        mode={editMode}
        workspace={workspace}
        name={name}
        tableRef={tableRef}
        active={active}
        selectedRows={ticks.count}
        onGo={(row, column) => { goTo(row ?? topRow.current, column) }}
      />
      <div ref={areaRef} className="table-area">
        {error && <p role="alert" className="waiting error">{error.message}</p>}
        <ProfilesContext value={{ profiles, onFilter: added => { setFilters([...filters, added]) }, onOpen: profile => { setPanel({ profile }) } }}>
          {hasTable && !error && (
            <HighTable
              ref={tableRef}
              data={source}
              aria-label={name}
              focus={memory !== undefined}
              find
              escapeFormulas={escapeFormulas}
              labels={filters.length > 0 ? FILTERED_LABELS : LABELS}
              orderBy={orderBy ?? null}
              onOrderByChange={next => { onViewChange({ ...view, orderBy: next }) }}
              onOrderByClear={() => { onViewChange({ ...view, orderBy: undefined }) }}
              groupBy={groupBy ?? null}
              onGroupByChange={next => { onViewChange({ ...view, groupBy: next.length > 0 ? next : undefined }) }}
              filter={filter}
              onFilterChange={next => { setFilters(fromTable(next, filters, source)) }}
              selection={ticks.selection}
              onSelectionChange={ticks.onChange}
              columns={settings}
              rowHeight={look.lines === 'one' ? undefined : 'auto'}
              columnLayout={layout ?? null}
              onColumnLayoutChange={changeLayout}
              onActiveCellChange={setActive}
              onCellKeyDown={editMode.onCellKeyDown}
              onRangeChange={next => {
                const shown = tableRef.current?.view()
                setRange(next && shown && { ...next, view, frame: shown.frame, orderBy: shown.orderBy })
              }}
              onDoubleClickCell={() => { setPanel('cell') }}
              onViewportChange={({ rowStart, rowEnd, columns }) => {
                topRow.current = rowStart
                remember(memory, { lastRow: rowStart > 0 ? rowEnd - 1 : 0 })
                setVisibleColumns(JSON.stringify(columns))
                noteViewport({ rowStart, rowEnd, columns })
              }}
              onError={ignore}
            />
          )}
        </ProfilesContext>
        {panel === 'summary' && (
          <Summarize workspace={workspace} name={name} memory={memory} data={data} filter={filter} columns={sourceColumns} onClose={closePanel} />
        )}
        {profiled.map(column => (
          <ProfilePanel key={column} data={data} column={column} type={typeOf(source, column)} profile={profiles.get(column)} onClose={closePanel} />
        ))}
        {(panel === 'cell' || panel === 'file') && (
          <SidePanel name={panel} file={file?.frame} cell={active && { ...active, type: typeOf(source, active.column) }} onClose={closePanel} />
        )}
      </div>
      <StatusLine
        source={source}
        shown={data ?? source}
        file={file?.frame}
        ticks={ticks}
        range={currentRange}
        countsAtOnce={isCheap || filters.length > 0}
        onShowWarnings={() => { setPanel('file') }}
      />
    </div>
  )
}
