import type { Aggregate, ColumnLayout, EditableDataFrame, Group, Progress, Selection } from 'hightable'
import type { FileDataFrame } from 'hightable/files'
import { readLink, writeLink, type EngineName, type View } from './link.js'
import { hasParquetName, sqlNameFor, urlOrigin, type Origin } from './origins.js'
import type { ServedFrame } from './servedFrame.js'
import { servedTable } from './servedTables.js'

export interface OpenTable {
  id: number
  origin: Origin
  sqlName: string
  /** Absent while it is opening. */
  frame?: FileDataFrame | ServedFrame
  /** `frame` with the reader's changes, once editing has been turned on. */
  edited?: EditableDataFrame
  /** Asks the reader, where changes would be lost with the table. */
  mayClose?: () => boolean
  progress?: Progress
  controller: AbortController
  /** Where the reader was, for when they come back to its tab. */
  memory: TableMemory
}

export interface Ticks {
  view: View
  /** In positions of `view`, as the grid gave it: an export reads select all to its end only from that very object. */
  selection: Selection
  /** Under groups, the row numbers of all the ticked records. They are read at once, since only the table knows that order. */
  records?: Promise<Float64Array>
  /** After select all in a frame that still grows, the first of the rows that it has yet to find. */
  openFrom?: number
  /** The row numbers of the ticked records that the view's filters leave out. */
  outside: Float64Array
}

export interface SummaryChoice { rows: Group[], pivot: Group | undefined, values: Aggregate[] }

/** No link holds it, so a link cannot make the page fetch images. */
export interface RowLook { lines: 'one' | 'few' | 'all', fetchesImages: boolean }

export interface TableMemory { summary?: SummaryChoice, layout?: ColumnLayout, lastRow?: number, hasProfiles?: boolean, look?: RowLook, ticks?: Ticks }

/** A table's id, or one of the other pages. */
export type Tab = number | 'sql' | 'start'

export interface Problem { title: string, message: string }
export interface Task { label: string, progress?: Progress, controller: AbortController }

export interface WorkspaceState {
  tables: OpenTable[]
  tab: Tab
  views: Partial<Record<Tab, View>>
  /** The query that last ran, or that a link brought. */
  sql: string | undefined
  engine: EngineName
  /** The formula guard, for exports and copies alike. It is not part of a link, which must not turn it off for someone else. */
  escapeFormulas: boolean
  /** What the guard changed in an export, until that is dismissed. */
  escaped: { cells: number, fileName: string } | undefined
  problems: Problem[]
  tasks: Task[]
}

export const PLAIN_VIEW: View = { filters: [] }

export function isFileFrame(frame: FileDataFrame | ServedFrame): frame is FileDataFrame {
  return 'readStats' in frame
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** What is open, and how it is shown. Each change that a link could hold is a step in the browser's history. */
export class Workspace {
  state: WorkspaceState = {
    tables: [],
    tab: 'start',
    views: {},
    sql: undefined,
    engine: 'squirreling',
    escapeFormulas: true,
    escaped: undefined,
    problems: [],
    tasks: [],
  }

  private readonly listeners = new Set<() => void>()
  /** Ids are kept in the history, which outlives a reload, so they must not start again from the same number. */
  private nextId = Date.now()

  readonly subscribe = (listener: () => void): (() => void) => {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  readonly getState = (): WorkspaceState => this.state

  readonly open = (origins: Origin[]): void => {
    if (origins.length === 0) return
    this.update({ problems: [] })
    this.go({ tab: origins.map(origin => this.tableFor(origin, true))[0] })
  }

  /** Also cancels an opening. */
  close(id: number): void {
    if (this.state.tables.find(table => table.id === id)?.mayClose?.() !== false) this.go(this.without(id))
  }

  show(tab: Tab): void {
    this.go({ tab })
  }

  setView(tab: Tab, view: View): void {
    this.go({ views: { ...this.state.views, [tab]: view } })
  }

  setEdited(id: number, edited: EditableDataFrame, mayClose: () => boolean): void {
    this.update({ tables: this.state.tables.map(table => table.id === id ? { ...table, edited, mayClose } : table) })
  }

  setEngine(engine: EngineName): void {
    this.go({ engine })
  }

  setEscapeFormulas(escapeFormulas: boolean): void {
    this.update({ escapeFormulas, escaped: undefined })
  }

  setEscaped(escaped: WorkspaceState['escaped']): void {
    this.update({ escaped })
  }

  /** The order and filters of another query's result do not carry over. */
  ranQuery(sql: string): void {
    this.go({ sql, views: sql === this.state.sql ? this.state.views : { ...this.state.views, sql: PLAIN_VIEW } })
  }

  /** Shows a query in the SQL tab, where it waits for Run. */
  openQuery(sql: string): void {
    this.go({ tab: 'sql', sql, views: { ...this.state.views, sql: PLAIN_VIEW } })
  }

  report(title: string, message: string): void {
    this.update({ problems: [...this.state.problems, { title, message }] })
  }

  dismiss(problem: Problem): void {
    this.update({ problems: this.state.problems.filter(other => other !== problem) })
  }

  /** Shows work with its progress and a way to cancel it, and reports its failure under `failureTitle`. */
  async run(label: string, failureTitle: string, work: (signal: AbortSignal, onProgress: (progress: Progress) => void) => Promise<void>): Promise<void> {
    const controller = new AbortController()
    this.update({ tasks: [...this.state.tasks, { label, controller }] })
    try {
      await work(controller.signal, progress => {
        this.update({ tasks: this.state.tasks.map(task => task.controller === controller ? { ...task, progress } : task) })
      })
    } catch (error) {
      if (!controller.signal.aborted) this.report(failureTitle, messageOf(error))
    }
    this.update({ tasks: this.state.tasks.filter(task => task.controller !== controller) })
  }

  /** Opens what the address names. Tables that it does not name stay open. */
  followAddress(): void {
    const { urls, tab: linked, view, sql, engine, problem } = readLink(location)
    const ids = urls.map(url => this.tableFor(urlOrigin(url), false))
    const remembered = this.state.tables.find(({ id }) => id === history.state)?.id
    const tab = remembered ?? (typeof linked === 'number' ? ids[linked] : linked === 'file' ? 'start' : linked)
    this.update({ tab, views: { ...this.state.views, [tab]: view }, sql, engine })
    if (linked === 'file' && remembered === undefined) this.report('This view was of a file on your device', 'Open the file again to see it.')
    if (problem) this.report('Could not read all of this link', problem)
  }

  private update(changes: Partial<WorkspaceState>): void {
    this.state = { ...this.state, ...changes }
    for (const listener of this.listeners) listener()
  }

  private go(changes: Partial<WorkspaceState>, step: 'pushState' | 'replaceState' = 'pushState'): void {
    this.update(changes)
    const { tables, tab, views, sql, engine } = this.state
    const linked = tables.flatMap(({ id, origin: { url } }) => url === undefined ? [] : { id, url })
    const index = linked.findIndex(({ id }) => id === tab)
    const link = writeLink({
      urls: linked.map(({ url }) => url),
      tab: typeof tab === 'string' ? tab : index < 0 ? 'file' : index,
      view: views[tab] ?? PLAIN_VIEW,
      sql,
      engine,
    })
    if (link !== location.search + location.hash || tab !== history.state) history[step](tab, '', location.pathname + link)
  }

  private without(id: number): Partial<WorkspaceState> {
    const { tables, tab, views } = this.state
    const index = tables.findIndex(table => table.id === id)
    tables[index].controller.abort()
    tables[index].frame?.close()
    const rest = tables.filter(table => table.id !== id)
    return { tables: rest, tab: tab === id ? rest.at(Math.max(0, index - 1))?.id ?? 'start' : tab, views: { ...views, [id]: undefined } }
  }

  /** Gives the id of the table, which begins to open unless its URL already is. */
  private tableFor(origin: Origin, isInHistory: boolean): number {
    const { tables } = this.state
    const open = tables.find(table => origin.url !== undefined && table.origin.url === origin.url)
    if (open) return open.id
    // What follows the dot of `public.users` is no extension to drop.
    const fileName = servedTable(origin.url)?.isFile === false ? origin.name.replaceAll('.', '_') : origin.name
    const sqlName = sqlNameFor(fileName, tables.map(table => table.sqlName))
    const table = { id: this.nextId++, origin, sqlName, controller: new AbortController(), memory: {} }
    this.update({ tables: [...tables, table] })
    this.load(table).catch((error: unknown) => {
      if (table.controller.signal.aborted) return
      // A link that failed stays in the address, so that a reload tries it again.
      if (isInHistory) this.go(this.without(table.id), 'replaceState')
      else this.update(this.without(table.id))
      this.report(`Could not open ${origin.name}`, messageOf(error))
    })
    return table.id
  }

  private async load({ id, origin: { name, url, files }, controller: { signal } }: OpenTable): Promise<void> {
    if (files?.length === 0) throw new Error('This folder holds no data files.')
    const change = (changes: Partial<OpenTable>): void => {
      this.update({ tables: this.state.tables.map(table => table.id === id ? { ...table, ...changes } : table) })
    }
    const served = servedTable(url)
    const frame = served && 'rowsUrl' in served
      ? await (await import('./servedFrame.js')).openServedFrame(served.rowsUrl, signal)
      : await (await import('hightable/files')).openDataFrame(files ?? served?.files ?? url, { signal, onProgress: progress => { change({ progress }) } })
    if (signal.aborted) {
      frame.close()
      return
    }
    change({ frame })
    if (!isFileFrame(frame)) return
    const { format } = frame.metadata
    if (hasParquetName(name) && format !== 'parquet') this.report(`${name} is not a Parquet file`, `It was read as ${format.toUpperCase()}.`)
  }
}
