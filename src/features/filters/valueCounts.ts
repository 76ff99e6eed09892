// The values of a column with their counts, for its checklist.
import { abortable } from '../../async/abort.js'
import { aggregatedFrame, aggregatesAtSource, type AggregatedDataFrame } from '../../frames/aggregate/aggregatedFrame.js'
import { filteredFrame } from '../../frames/filteredFrame.js'
import { columnTypeOf } from '../../table/checkArguments.js'
import type { Filter, ReadableFrame } from '../../table/contract.js'
import { scanRows, steadily } from '../../table/scanTable.js'
import { tableOf } from '../../table/tableOf.js'
import { exactText } from '../../values/formatValue.js'
import { textMatcher, withPlainSpaces } from '../../values/textMatcher.js'
import { tickedParts } from './conditions.js'
import { joined, valueId } from './parts.js'

/** Values in a list, beside the ticked ones. It is a server's default page. */
const MAX_LISTED = 100

/** `count` is absent where a server has not been asked for it. */
export interface Counted { value: unknown, count: number | undefined }

export interface ValueList {
  values: Counted[]
  isCut: boolean
  /** Of all that match. Absent where that is not known. */
  total: number | undefined
}

export interface ListRequest {
  search: string
  /** With no search, these are listed whatever their count. */
  ticked: unknown[]
  order: 'count' | 'value'
  textOf: (value: unknown) => string
  signal: AbortSignal
}

type Closable = ReadableFrame & { close(): void }

/** Whether the values of the rows that pass `others` can be counted with no pass over a server's pages. */
export function canCount(frame: ReadableFrame, column: string, others: Filter[]): boolean {
  const filter = joined(others)
  let view: Closable | undefined
  try {
    view = filter ? filteredFrame(frame, filter) : undefined
    return aggregatesAtSource(view ?? frame, [column])
  } catch {
    // The table shows what is wrong with the filter.
    return false
  } finally {
    view?.close()
  }
}

function commonest<Item extends { count: number }>(items: Item[]): Item[] {
  return items.sort((a, b) => b.count - a.count).slice(0, MAX_LISTED)
}

/** Counts once, over the rows that pass `others`, and answers each search from that. The counts follow the frame's changes. */
export class ValueCounts {
  readonly #controller = new AbortController()
  readonly #opened: Closable[] = []
  #groups: Promise<AggregatedDataFrame> | undefined

  constructor(private readonly frame: ReadableFrame, private readonly column: string, private readonly others: Filter[]) {}

  async list(request: ListRequest): Promise<ValueList> {
    const { frame, column, others } = this
    const { search, signal } = request
    const groups = await abortable(this.#groups ??= this.#group(), signal)
    if (!tableOf(groups).readsByRequest) return steadily(tableOf(groups), signal, () => this.#commonest(groups, request))
    const searched: Filter[] = [...others, { column, op: 'contains', value: search }]
    if (search === '' || !canCount(frame, column, searched)) return this.#first(groups, request)
    // A server that filters does the search too.
    const found = new ValueCounts(frame, column, searched)
    return found.list({ ...request, search: '', ticked: [] }).finally(() => { found.close() })
  }

  close(): void {
    this.#controller.abort()
    for (const frame of this.#opened.splice(0).reverse()) frame.close()
  }

  async #group(): Promise<AggregatedDataFrame> {
    const { frame, column } = this
    const { signal } = this.#controller
    const filter = joined(this.others)
    const view = filter && filteredFrame(frame, filter)
    if (view) this.#opened.push(view)
    const groups = await aggregatedFrame(view ?? frame, { groupBy: [column], aggregates: { [column === 'count' ? 'rows' : 'count']: { op: 'count' } }, signal })
    this.#opened.push(groups)
    if (signal.aborted) this.close()
    return groups
  }

  async* #matches(groups: ReadableFrame, { search, textOf, signal }: ListRequest): AsyncGenerator<{ value: unknown, count: number }[]> {
    const type = columnTypeOf(groups, this.column)
    const holds = textMatcher(withPlainSpaces(search))
    for await (const rows of scanRows(tableOf(groups), { columns: groups.header, signal })) {
      const matching = search === '' ? rows : rows.filter(([value]) => holds(exactText(value, type)) || holds(withPlainSpaces(textOf(value))))
      yield matching.map(([value, count]) => ({ value: value ?? null, count: Number(count) }))
    }
  }

  /** One pass over all values, which keeps only the commonest so far. */
  async #commonest(groups: ReadableFrame, request: ListRequest): Promise<ValueList> {
    let best: { value: unknown, count: number, rank: number }[] = []
    let total = 0
    for await (const chunk of this.#matches(groups, request)) {
      const least = best.length < MAX_LISTED ? 0 : best[MAX_LISTED - 1].count
      chunk.forEach(({ value, count }, at) => { if (count > least) best.push({ value, count, rank: total + at }) })
      best = commonest(best)
      total += chunk.length
    }
    if (request.order === 'value') best.sort((a, b) => a.rank - b.rank)
    const ticked = await this.#countsOf(groups, this.#unlisted(best, request), request)
    return { values: [...ticked, ...best], isCut: total > best.length, total }
  }

  /** A server gives its groups a page at a time, in the order of their values, and is asked for no more than it takes. */
  async #first(groups: AggregatedDataFrame, request: ListRequest): Promise<ValueList> {
    const { search, signal } = request
    const found: Counted[] = []
    if (search === '') {
      await groups.fetch({ rowStart: 0, rowEnd: Math.min(MAX_LISTED, groups.complete === false ? Infinity : groups.numRows), signal })
      for await (const rows of scanRows(tableOf(groups), { columns: groups.header, rowEnd: Math.min(MAX_LISTED, groups.numRows), signal })) {
        found.push(...rows.map(([value, count]) => ({ value: value ?? null, count: Number(count) })))
      }
    } else {
      for await (const chunk of this.#matches(groups, request)) if (found.push(...chunk) > MAX_LISTED) break
    }
    const total = search === '' && groups.complete !== false ? groups.numRows : undefined
    const isCut = (search === '' ? total ?? Infinity : found.length) > MAX_LISTED
    const values = found.slice(0, MAX_LISTED)
    if (!isCut && request.order === 'count') values.sort((a, b) => Number(b.count) - Number(a.count))
    return { values: [...this.#unlisted(values, request).map(value => ({ value, count: isCut ? undefined : 0 })), ...values], isCut, total }
  }

  #unlisted(listed: Counted[], { search, ticked }: ListRequest): unknown[] {
    const type = columnTypeOf(this.frame, this.column)
    const ids = new Set(listed.map(({ value }) => valueId(value, type)))
    return search === '' ? ticked.filter(value => !ids.has(valueId(value, type))) : []
  }

  async #countsOf(groups: ReadableFrame, values: unknown[], request: ListRequest): Promise<Counted[]> {
    const type = columnTypeOf(this.frame, this.column)
    const filter = joined(tickedParts(this.column, values, { type }))
    if (!filter) return []
    const view = filteredFrame(groups, filter)
    const found = new Map<string, Counted>()
    try {
      for await (const chunk of this.#matches(view, request)) for (const item of chunk) found.set(valueId(item.value, type), item)
    } finally {
      view.close()
    }
    return values.map(value => found.get(valueId(value, type)) ?? { value, count: 0 })
  }
}
