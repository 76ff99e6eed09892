// Which rows of a view a set of keys selects.
import { valueBatch } from '../../columns/batch.js'
import { evaluate, TRUE, type Predicate } from '../../columns/predicate.js'
import { visitRows } from '../../grid/rows/visitRows.js'
import type { Ranges } from '../../grid/selection/ranges.js'
import { inverted } from '../../grid/selection/rangeSums.js'
import { compileFilter } from '../../jobs/compileFilter.js'
import { columnsOf, filterJob } from '../../jobs/filter.js'
import { runJob } from '../../jobs/job.js'
import type { Filter, Key, ReadableFrame } from '../../table/contract.js'
import { readToEnd, steadily } from '../../table/scanTable.js'
import { tableOf } from '../../table/tableOf.js'
import { findRecords, idAt, idColumns, type Lookup, type Rows } from '../followRecords/findRecords.js'
import { rangesOf } from '../followSelection/locateRecords.js'
import type { KeyedRecord, KeySet } from './keySet.js'

/** Each is a key in the parent's hands. */
const MAX_RANGE_ROWS = 1_000_000

/** Tells the rows of a view that pass `matching`. It is a boolean where that is the same for all. */
export type Matcher = boolean | { predicate: Predicate, columns: string[] }

export function matcherOf(set: KeySet, frame: ReadableFrame, filter: Filter | undefined): Matcher {
  if (!set.matching || set.matching === 'all' || set.covers(filter) || frame.header.length === 0) return set.matching !== undefined
  const predicate = compileFilter(frame, set.matching)
  return { predicate, columns: columnsOf(predicate) }
}

function passes({ frame, orderBy }: Rows, matcher: Matcher, row: number): boolean | undefined {
  if (typeof matcher === 'boolean') return matcher
  const cells = matcher.columns.map(column => frame.getCell({ row, column, orderBy }))
  if (cells.includes(undefined)) return undefined
  const steps = evaluate(matcher.predicate, new Map(matcher.columns.map((column, at) => [column, [valueBatch([cells[at]?.value])]])), 1)
  for (;;) {
    const step = steps.next()
    if (step.done) return step.value[0] === TRUE
  }
}

/** The record of a row, if it is loaded. */
export function recordAt(rows: Rows, matcher: Matcher, row: number): KeyedRecord | undefined {
  const { frame, orderBy } = rows
  if (row >= frame.numRows) return undefined
  const [id, matches] = [idAt(rows, row), passes(rows, matcher, row)]
  const given: unknown = frame.keyColumn === undefined ? id : frame.getCell({ row, column: frame.keyColumn, orderBy })?.value
  return id === undefined || matches === undefined ? undefined : { key: typeof given === 'bigint' ? given : id, matches }
}

/** The records of the rows from one to another, both included. Where they are few and loaded, there is no wait. */
export function recordsBetween(lookup: Lookup, matcher: Matcher, a: number, b: number): KeyedRecord[] | Promise<KeyedRecord[]> {
  const [start, end] = [Math.min(a, b), Math.max(a, b) + 1]
  if (end - start > MAX_RANGE_ROWS) return Promise.reject(new RangeError('A range of selected keys takes at most 1,000,000 rows. Select all, with a filter.'))
  const records: KeyedRecord[] = []
  function read(row: number): boolean {
    const record = recordAt(lookup, matcher, row)
    if (record) records.push(record)
    return record !== undefined
  }
  let row = start
  while (row < Math.min(end, start + 4096) && read(row)) row++
  if (row === end) return records
  const columns = [...new Set([...idColumns(lookup.frame), ...typeof matcher === 'boolean' ? [] : matcher.columns])]
  return visitRows(lookup.frame, { ...lookup, ranges: [{ start: row, end }], columns }, read).then(() => records)
}

export interface SelectedRows { ranges: Ranges, found: Key[] }

/** All the selected rows, and the keys that were found among the view's. It begins again if rows move meanwhile. */
export function selectedRows(lookup: Lookup, set: KeySet, matcher: Matcher): Promise<SelectedRows> {
  const { frame, orderBy, signal } = lookup
  const table = tableOf(frame, orderBy)
  return steadily(table, signal, async () => {
    const ids = [...set.keys.keys(), ...set.except.keys()]
    if (matcher !== false) await readToEnd(table, signal)
    const passing: Uint32Array[] = []
    if (typeof matcher === 'object') for await (const { rows } of runJob(filterJob, table, { predicate: matcher.predicate, rowStart: 0 }, { signal })) passing.push(rows)
    const rows = await findRecords(lookup, ids)
    const found = ids.filter((_, at) => rows[at] >= 0)
    const listed = rows.slice(0, set.keys.size).filter(row => row >= 0)
    const left = new Set(rows.filter((row, at) => row >= 0 && !set.keys.has(ids[at])))
    if (matcher === true) return { found, ranges: inverted(await rangesOf([...left], signal), frame.numRows) }
    for (const part of passing) for (const row of part) if (!left.has(row)) listed.push(row)
    return { found, ranges: await rangesOf(listed, signal) }
  })
}
