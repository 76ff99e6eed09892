// The declarations that the package was released with, as far as its exports reach. types.test.ts holds today's against them.
/* eslint-disable @typescript-eslint/no-explicit-any, @stylistic/max-len */
import type { CSSProperties, DependencyList, KeyboardEvent, MouseEvent, ReactNode } from 'react'
import type { AsyncDataSource, UserDefinedFunction } from 'squirreling'

export interface Labels {
  table: string
  rowNumber: string
  selectAll: string
  loading: string
  noRows: string
  noColumns: string
  failed: string
  retry: string
  sorting: string
  sortAscending: string
  sortDescending: string
  clearSort: string
  columnMenu: (column: string) => string
  resizeColumn: (column: string) => string
  pinStart: string
  pinEnd: string
  unpin: string
  moveLeft: string
  moveRight: string
  fitColumn: string
  hideColumn: string
  showColumn: (column: string) => string
  showAllColumns: string
  resetColumns: string
  copy: string
  copying: string
  copied: string
  copyReady: string
  copyTooLarge: (maxCells: number) => string
  copyFailed: (reason: string) => string
  find: string
  findNext: string
  findPrevious: string
  searching: string
  noMatch: string
  cellName: (row: number, column: string) => string
  valueCut: (shownCharacters: number) => string
  cancel: string
  close: string
}
export interface CellDetail extends CellFacts {
  event?: MouseEvent | KeyboardEvent
}
export interface CellFacts {
  row: number
  rowNumber: number
  column: string
  value: any
}
export interface ColumnConfig extends ColumnSettings {
  headerComponent?: ReactNode
  sortable?: boolean
  align?: 'start' | 'center' | 'end' | 'left' | 'right'
  className?: string
  renderCell?: (detail: CellDetail) => ReactNode
}
export interface ColumnSettings {
  width?: number
  minWidth?: number
  pinned?: PinSide
  hidden?: boolean
  format?: (value: any) => string
}
export type PinSide = 'start' | 'end'
export interface TableHandle {
  scrollToCell(at: {
    row: number
    column?: string
    activate?: boolean
  }): void
  focus(): void
  openFind(): void
  autoSizeColumns(): void
}
export interface TableProps extends OrderProps, SelectionProps, ColumnLayoutProps, ReportProps {
  data: TableData
  focus?: boolean
  onError?: (error: Error) => void
  onDoubleClickCell?: (col: number, rowNumber: number, detail: CellDetail) => void
  onCellContextMenu?: (detail: CellDetail & {
    event: MouseEvent
  }) => void
  getRowClassName?: (at: {
    row: number
    rowNumber: number
  }) => string | undefined
  columnConfiguration?: Record<string, ColumnConfig | undefined>
  find?: boolean
  rowHeight?: number
  labels?: Partial<Labels>
  className?: string
  style?: CSSProperties
  'aria-label'?: string
}
export interface OrderProps {
  orderBy?: GivenOrder | null
  defaultOrderBy?: GivenOrder
  onOrderByChange?: (orderBy: OrderBy) => void
  onOrderByClear?: () => void
}
export type GivenOrder = OrderBy | readonly Omit<OrderBy, 'thenBy'>[]
export interface OrderBy {
  column: string
  direction?: 'ascending' | 'descending'
  thenBy?: OrderBy
}
export interface SelectionProps {
  selection?: Selection | null
  defaultSelection?: Selection
  onSelectionChange?: (selection: Selection) => void
}
export interface Selection {
  ranges: {
    start: number
    end: number
  }[]
  anchor?: number
}
export interface ColumnLayoutProps {
  columnLayout?: ColumnLayout | null
  onColumnLayoutChange?: (layout: ColumnLayout) => void
  cacheKey?: string
}
export interface ColumnLayout {
  version?: 1
  order?: string[]
  columns?: Record<string, ColumnState | undefined>
}
export interface ColumnState {
  width?: number | null
  pinned?: PinSide | null
  hidden?: boolean
}
export interface ReportProps {
  onActiveCellChange?: (detail: CellFacts | undefined) => void
  onViewportChange?: (viewport: {
    rowStart: number
    rowEnd: number
    columns: string[]
  }) => void
}
export type TableData = ReadableFrame | DescriptorsFrame
export type ReadableFrame = Omit<DataFrame, 'fetch'> & Partial<Pick<DataFrame, 'fetch'>>
export interface DataFrame {
  header: string[]
  numRows: number
  metadata?: Record<string, any>
  getRowNumber(at: RowAddress): ResolvedValue<number> | undefined
  getCell(at: CellAddress): ResolvedValue | undefined
  fetch(want: FetchRange): Promise<void>
  eventTarget?: EventTarget
  sortable?: boolean
  multiSort?: boolean
  columnTypes?: Record<string, ColumnType>
  complete?: boolean
  locateRows?(want: {
    rowNumbers: ArrayLike<number>
    orderBy?: OrderBy
    signal?: AbortSignal
  }): Promise<ArrayLike<number>>
}
export interface RowAddress {
  row: number
  orderBy?: OrderBy
}
export interface ResolvedValue<T = any> {
  value: T
}
export interface CellAddress extends RowAddress {
  column: string
}
export interface FetchRange {
  rowStart: number
  rowEnd: number
  columns?: string[]
  orderBy?: OrderBy
  signal?: AbortSignal
}
export interface ColumnType {
  kind: ColumnKind
  bits?: number
  signed?: boolean
  precision?: number
  scale?: number
  unit?: TimeUnit
  utc?: boolean
  children?: {
    name: string
    type: ColumnType
  }[]
}
export type ColumnKind = 'boolean' | 'integer' | 'float' | 'decimal' | 'string' | 'date' | 'time' | 'timestamp' | 'interval' | 'uuid' | 'binary' | 'list' | 'struct' | 'map' | 'json' | 'geometry'
export type TimeUnit = 's' | 'ms' | 'us' | 'ns'
export interface DescriptorsFrame {
  columnDescriptors: readonly {
    name: string
    sortable?: boolean
    metadata?: object
  }[]
  numRows: number
  metadata?: DataFrame['metadata']
  exclusiveSort?: boolean
  getRowNumber(at: {
    row: number
    orderBy?: SortKey[]
  }): ResolvedValue<number> | undefined
  getCell(at: {
    row: number
    column: string
    orderBy?: SortKey[]
  }): ResolvedValue | undefined
  fetch?(want: {
    rowStart: number
    rowEnd: number
    columns?: string[]
    orderBy?: SortKey[]
    signal?: AbortSignal
  }): Promise<void>
  eventTarget?: Record<'addEventListener' | 'removeEventListener', (type: never, listener: never) => void>
}
export interface SortKey {
  column: string
  direction: 'ascending' | 'descending'
}
export declare function useDataFrame<Frame extends ReadableFrame>(open: (signal: AbortSignal) => Frame | Promise<Frame>, deps: DependencyList): DataFrameState<Frame>
export interface DataFrameState<Frame> {
  data: Frame | undefined
  error: Error | undefined
  loading: boolean
}
export declare function formatValue(value: unknown, type?: ColumnType): string
export declare function arrayDataFrame(rows: readonly object[]): DataFrame
export type Filter = {
  column: string
  op: '=' | '!=' | '<' | '<=' | '>' | '>=' | 'contains' | 'in' | 'is null' | 'is not null'
  value?: unknown
} | {
  and: Filter[]
} | {
  or: Filter[]
} | {
  not: Filter
}
export interface CacheStats {
  bytes: number
  hits: number
  misses: number
  evictions: number
}
export interface GrowingDataFrame extends DataFrame {
  complete: boolean
  eventTarget: EventTarget
  finish(): Promise<void>
  close(): void
}
export interface Progress {
  task: string
  done: number
  total?: number
}
export declare function convertDescriptorsToDataFrame(frame: DescriptorsFrame): DataFrame
export declare function convertV1ToDataFrame(legacy: DataFrameV1, options?: {
  maxCacheBytes?: number
}): ConvertedDataFrame
export interface DataFrameV1 {
  header: string[]
  numRows: number
  rows(range: {
    start: number
    end: number
    orderBy?: OrderBy
  }): readonly (AsyncRow | object)[] | PromiseLike<readonly (AsyncRow | object)[]>
  getColumn?(range: {
    column: string
    start?: number
    end?: number
  }): Promise<ArrayLike<unknown>>
  sortable?: boolean
}
export interface AsyncRow {
  cells: Record<string, Promise<unknown>>
  index: Promise<number>
}
export interface ConvertedDataFrame extends DataFrame, CachingFrame {
  eventTarget: EventTarget
}
export interface CachingFrame {
  cacheStats(): CacheStats
  invalidate(): void
}
export declare function exportDataFrame(frame: ReadableFrame, options: ExportOptions): ReadableStream<Uint8Array<ArrayBuffer>>
export interface ExportOptions extends ExportScope {
  format: 'csv' | 'tsv' | 'jsonl'
  escapeFormulas?: boolean
}
export interface ExportScope {
  columns?: readonly string[]
  orderBy?: OrderBy
  selection?: Selection
  signal?: AbortSignal
  onProgress?: OnProgress
}
export type OnProgress = (progress: Progress) => void
export declare function filterDataFrame(source: ReadableFrame, filter: Filter, options?: {
  maxCacheBytes?: number
}): FilteredDataFrame
export interface FilteredDataFrame extends GrowingDataFrame, CachingFrame {
  locateRows: NonNullable<DataFrame['locateRows']>
}
export declare function findCell(frame: ReadableFrame, options: FindOptions): Promise<FoundCell | undefined>
export interface FindOptions {
  text: string
  after?: FoundCell
  backwards?: boolean
  columns?: readonly string[]
  orderBy?: OrderBy
  signal?: AbortSignal
  onProgress?: OnProgress
}
export interface FoundCell {
  row: number
  column: string
}
export interface ColumnProfile {
  count: number
  nulls: number
  min?: unknown
  max?: unknown
  histogram?: HistogramBin[]
  topValues?: ValueCount[]
  distinct?: number
}
export interface HistogramBin {
  start: number
  end: number
  count: number
}
export interface ValueCount {
  value: unknown
  count: number
}
export declare function pagedDataFrame<Row extends object>(options: PagedOptions<Row>): PagedDataFrame
export interface PagedOptions<Row extends object = object> {
  header: string[]
  numRows?: number
  fetchPage: (request: PageRequest) => Promise<readonly Row[]> | readonly Row[]
  pageSize?: number
  sortable?: boolean
  multiSort?: boolean
  rowNumberOf?: (row: Row) => number
  columnTypes?: DataFrame['columnTypes']
  maxCacheBytes?: number
}
export interface PageRequest {
  rowStart: number
  rowEnd: number
  orderBy: OrderBy | undefined
  signal: AbortSignal
}
export interface PagedDataFrame extends GrowingDataFrame, CachingFrame {
}
export declare function profileColumn(frame: ReadableFrame, column: string, { signal, onProgress }?: ProfileOptions): Promise<ColumnProfile>
export interface ProfileOptions {
  signal?: AbortSignal
  onProgress?: OnProgress
}
export declare function sortableDataFrame(source: ReadableFrame, options?: SortableOptions): SortableDataFrame
export interface SortableOptions {
  collator?: Collator
  maxCacheBytes?: number
}
export interface Collator {
  compare(a: string, b: string): number
}
export interface SortableDataFrame extends DataFrame, CachingFrame {
  eventTarget: EventTarget
  locateRows: NonNullable<DataFrame['locateRows']>
  finish(): Promise<void>
  close(): void
}
export declare function streamDataFrame({ header, rows, columnTypes }: StreamOptions): GrowingDataFrame
export interface StreamOptions {
  header: string[]
  rows: AsyncIterable<object> | Iterable<object> | ReadableStream<object>
  columnTypes?: DataFrame['columnTypes']
}
export declare function parquetDataFrame(source: Source | Source[], options?: ParquetOptions): Promise<ParquetDataFrame>
export type Source = Blob | ArrayBuffer | Uint8Array | URL | string | AsyncBuffer
export interface AsyncBuffer {
  byteLength: number
  slice(start: number, end?: number): ArrayBuffer | Promise<ArrayBuffer>
}
export type ParquetOptions = FileOptions
export interface FileOptions {
  maxCacheBytes?: number
  requestInit?: RequestInit
  signal?: AbortSignal
  onProgress?: (progress: Progress) => void
  verifyChecksums?: boolean
  worker?: boolean | (() => Worker)
}
export type ParquetDataFrame = FileFrame<ParquetMetadata>
export interface FileFrame<Metadata extends object> extends DataFrame {
  columnTypes: Record<string, ColumnType>
  eventTarget: EventTarget
  metadata: Metadata
  locateRows: SortableDataFrame['locateRows']
  columnChunks(column: string): Promise<ParquetColumnChunk[]>
  cacheStats(): CacheStats
  readStats(): ReadStats
  invalidate(): void
  close(): void
}
export interface ParquetColumnChunk {
  rowGroup: number
  path: string[]
  codec: string
  encodings: string[]
  compressedBytes: number
  uncompressedBytes: number
  numValues: number
  statistics: {
    nulls?: number
    min?: unknown
    max?: unknown
  }
  keyValue: Record<string, string | null>
}
export interface ReadStats {
  fileBytes: number
  bytesRead: number
}
export interface ParquetMetadata {
  files: ParquetFile[]
  rowGroups: ParquetRowGroup[]
}
export interface ParquetFile {
  path?: string
  bytes: number
  numRows: number
  createdBy?: string
  schema: ParquetField[]
  codecs: string[]
  keyValue: Record<string, string | null>
}
export interface ParquetField {
  name: string
  repetition: string
  physicalType?: string
  logicalType?: string
  fieldId?: number
  children?: ParquetField[]
}
export interface ParquetRowGroup {
  file: number
  rowStart: number
  numRows: number
  compressedBytes: number
  uncompressedBytes: number
}
export declare function exportParquet(frame: ReadableFrame, options?: ParquetExportOptions): ReadableStream<Uint8Array<ArrayBuffer>>
export type ParquetExportOptions = ExportScope
export declare function openDataFrame(source: Source | Source[], options?: OpenOptions): Promise<FileDataFrame>
export type OpenOptions = FileOptions & FormatOptions
export interface FormatOptions {
  format?: FileFormat
  encoding?: string
  delimiter?: string
  quote?: string | false
  escape?: 'double' | 'backslash'
  trim?: boolean
  skipRows?: number
  header?: boolean
  skipEmptyRows?: boolean
  decimalSeparator?: '.' | ','
  dateOrder?: 'dmy' | 'mdy'
  nullValues?: string[]
  textColumns?: string[] | true
  sheet?: string
  recordsPath?: string[]
}
export type FileFormat = 'parquet' | 'arrow' | 'xlsx' | 'csv' | 'json' | 'jsonl'
export type FileDataFrame = FileFrame<FileMetadata> & GrowingMembers
export type FileMetadata = {
  format: 'parquet'
} & ParquetMetadata | {
  format: 'xlsx'
  sheet: string
  sheets: string[]
} | {
  format: 'arrow' | 'csv' | 'json' | 'jsonl'
}
export interface GrowingMembers {
  complete: boolean
  finish(): Promise<void>
  warnings: string[]
}
export declare function sqlDataFrame(options: SqlOptions): Promise<SqlDataFrame>
export interface SqlOptions {
  query: string
  tables: SqlTables
  functions?: Record<string, UserDefinedFunction>
  signal?: AbortSignal
  maxMemoryBytes?: number
}
export type SqlTables = Record<string, SqlTable> | TableOpener<SqlTable>
export type SqlTable = ReadableFrame | readonly object[] | AsyncDataSource
export type TableOpener<Table> = (name: string, signal: AbortSignal) => Table | undefined | Promise<Table | undefined>
export interface SqlDataFrame extends GrowingDataFrame {
  locateRows: NonNullable<DataFrame['locateRows']>
}
export interface SqlError extends Error {
  position?: {
    start: number
    end: number
  }
}
export declare function clickhouseEngine(client: ClickHouseClient): Engine
export interface ClickHouseClient {
  query(statement: Statement & {
    format: 'JSONCompact'
  }): Promise<{
    text(): Promise<string>
  }>
  command(statement: Statement): Promise<unknown>
}
export interface Statement {
  query: string
  query_id?: string
  session_id?: string
  clickhouse_settings?: {
    wait_end_of_query?: 0 | 1
    session_timeout?: string
  }
}
export interface Engine {
  open(query: string, options: {
    key?: string[]
    signal?: AbortSignal
  }): Promise<EngineRows>
  register?(name: string, frame: ReadableFrame, options?: {
    signal?: AbortSignal
  }): Promise<void>
  unregister?(name: string): Promise<void>
  close(): Promise<void>
}
export interface EngineRows {
  columns: {
    name: string
    type: ColumnType
  }[]
  isLive: boolean
  count(signal: AbortSignal | undefined): Promise<number>
  read(request: RowsRequest): Promise<RowsPage>
  locate(rowNumbers: number[], orderBy: OrderBy | undefined, signal: AbortSignal | undefined): Promise<Map<number, number>>
  where(filter: Filter): EngineRows | undefined
  close(): void
}
export interface RowsRequest {
  rowStart: number
  rowEnd: number
  columns: number[]
  orderBy: OrderBy | undefined
  numbered: boolean
  signal: AbortSignal | undefined
}
export interface RowsPage {
  columns: unknown[][]
  rowNumbers?: number[]
}
export interface QueryError extends Error {
  position?: {
    start: number
    end: number
  }
}
export declare function duckdbEngine(start: () => DuckDbClient | Promise<DuckDbClient>, { initQueries }?: DuckDbOptions): DuckDbEngine
export type DuckDbClient = WasmDuckDb | NodeDuckDb
export interface WasmDuckDb {
  connectInternal(): Promise<number>
  startPendingQuery(connection: number, sql: string, allowStreamResult: boolean): Promise<Uint8Array | null>
  pollPendingQuery(connection: number): Promise<Uint8Array | null>
  cancelPendingQuery(connection: number): Promise<boolean>
  fetchQueryResults(connection: number): Promise<Uint8Array | null>
  insertArrowFromIPCStream(connection: number, stream: Uint8Array, options: {
    name: string
    create: boolean
  }): Promise<void>
  terminate(): Promise<void>
}
export interface NodeDuckDb {
  connect(): Promise<{
    run(sql: string): Promise<{
      fetchChunk(): Promise<{
        rowCount: number
        getRows(): unknown[][]
      } | null>
    }>
    createAppender(table: string, schema: string, catalog: string): Promise<Appender>
    interrupt(): void
    closeSync(): void
  }>
  closeSync(): void
}
export interface Appender {
  appendNull(): void
  appendBoolean(value: boolean): void
  appendInteger(value: number): void
  appendBigInt(value: bigint): void
  appendDouble(value: number): void
  appendVarchar(value: string): void
  appendBlob(value: Uint8Array): void
  endRow(): void
  closeSync(): void
}
export interface DuckDbOptions {
  initQueries?: string[]
}
export type DuckDbEngine = Required<Engine>
export declare function engineDataFrame({ engine, query, key, signal, maxCacheBytes }: EngineOptions): Promise<EngineDataFrame>
export interface EngineOptions {
  engine: Engine
  query: string
  key?: string | string[]
  signal?: AbortSignal
  maxCacheBytes?: number
}
export interface EngineDataFrame extends GrowingDataFrame, CachingFrame {
  columnTypes: Record<string, ColumnType>
  locateRows: NonNullable<DataFrame['locateRows']>
}
export declare function postgresEngine(client: PostgresClient): Engine
export type PostgresClient = PgClient | PgPool | PGlite
export interface PgClient {
  query(statement: {
    text: string
    rowMode: 'array'
  }): Promise<PostgresResult>
}
export interface PostgresResult {
  rows: unknown[]
  fields: {
    name: string
    dataTypeID: number
    dataTypeModifier?: number
  }[]
}
export interface PgPool {
  totalCount: number
  connect(): Promise<PgClient & {
    release(destroy?: boolean): void
    on(event: 'error', listener: () => void): unknown
  }>
}
export interface PGlite {
  waitReady: Promise<void>
  query(sql: string, params: never[], options: {
    rowMode: 'array'
  }): Promise<PostgresResult>
}
export interface WorkbenchLabels {
  editor: string
  placeholder: string
  completions: string
  result: string
  run: string
  runHint: string
  cancel: string
  reset: string
  countAll: string
  notRun: string
  running: string
  cancelled: string
  failed: string
  showInQuery: string
  loadFailed: string
  rows: (count: number, isComplete: boolean) => string
  duration: (milliseconds: number) => string
}
export interface WorkbenchHandle {
  run(): void
  cancel(): void
  focus(selection?: TextRange): void
}
export interface TextRange {
  start: number
  end: number
}
export interface WorkbenchProps {
  tables?: SqlTables
  engine?: Engine
  functions?: SqlOptions['functions']
  defaultQuery?: string
  query?: string
  onQueryChange?: (text: string) => void
  onRun?: (query: string) => void
  onError?: (error: Error) => void
  autoRun?: boolean
  readOnly?: boolean
  toolbar?: ReactNode
  renderResult?: (frame: DataFrame) => ReactNode
  labels?: Partial<WorkbenchLabels>
  className?: string
  style?: CSSProperties
}
export declare function init(root?: ParentNode, options?: EmbedOptions): void
export interface EmbedOptions {
  baseUrl?: string | URL
  theme?: 'light' | 'dark' | 'auto' | 'inherit'
  readOnly?: boolean
  autoRun?: boolean
  labels?: Partial<WorkbenchLabels>
}
export declare function config(options: EmbedOptions): void
export declare function destroy(root?: Node): void
