import { listen } from '../../async/listen.js'
import { pause } from '../../async/pause.js'
import { batchValue } from '../../columns/batchValue.js'
import { columnTypeOf } from '../../table/checkArguments.js'
import { shown } from '../../table/checkFrame.js'
import type { ReadableFrame } from '../../table/contract.js'
import { readToEnd, scanRows, scanTable } from '../../table/scanTable.js'
import type { Table } from '../../table/table.js'
import { tableOf } from '../../table/tableOf.js'
import type { Row } from '../expressions/evaluate.js'
import { queryView, type RowChoice } from './queryView.js'
import { CHUNK_ROWS, REACHABLE_ROWS, type Relation, type Run, type TableScan } from './relation.js'

/** Reads only the columns that are asked for, of only the rows that the kernels choose. */
export function frameScan(frame: ReadableFrame, columns: TableScan['columns'], choice: RowChoice): Relation {
  const table = tableOf(frame)

  /** A file's types are guessed from its start. What was made of the query with the old ones would give wrong values. */
  async function checkTypes(ids: string[], signal: AbortSignal): Promise<void> {
    for (const id of ids) {
      const { name = '', type } = columns.get(id) ?? {}
      const now = columnTypeOf(table, name)
      if (now === type || JSON.stringify(now) === JSON.stringify(type)) continue
      await readToEnd(table, signal)
      throw new Error(`The column ${shown(name)} turned out to be of another type further down its table. Its type is known now, so run the query again.`)
    }
  }

  async function* reading<Part>(ids: string[], run: Run, read: (view: Table) => AsyncIterable<Part>): AsyncGenerator<Part> {
    const view = queryView(table, new Map(ids.map(id => [id, columns.get(id)?.name ?? ''])), choice)
    const onProgress = (event: Event): void => { run.onProgress((event as CustomEvent<Parameters<Run['onProgress']>[0]>).detail) }
    // A reader that is left waiting between two chunks never gets to its `finally`.
    const removers = [listen(run.signal, 'abort', () => { view.close() }), listen(view.events, 'progress', onProgress)]
    try {
      for await (const part of read(view)) {
        await checkTypes(ids, run.signal)
        yield part
      }
    } catch (error) {
      // A filter fails, or finds other rows, when its own column widens.
      if (!run.signal.aborted) await checkTypes([...columns.keys()], run.signal)
      throw error
    } finally {
      view.close()
      for (const remove of removers) remove()
    }
  }

  function report(view: Table, done: number, run: Run): void {
    // A filter reports for itself, in rows of the table.
    if (!choice.filter) run.onProgress({ task: 'query', done, total: view.complete ? view.numRows : undefined })
  }

  async function* blankRows(view: Table, { signal }: Run): AsyncGenerator<Row[]> {
    for await (const { rowStart, rowEnd } of scanTable(view, { columns: [], signal })) {
      for (let row = rowStart; row < rowEnd; row += CHUNK_ROWS) {
        await pause(signal)
        yield Array.from({ length: Math.min(CHUNK_ROWS, rowEnd - row) }, () => ({}))
      }
    }
  }

  async function* rowsOf(view: Table, run: Run): AsyncGenerator<Row[]> {
    const ids = view.header
    let done = 0
    for await (const slice of scanRows(view, { columns: ids, signal: run.signal })) {
      report(view, done += slice.length, run)
      yield slice.map(values => {
        const row: Row = {}
        for (let index = 0; index < ids.length; index++) row[ids[index]] = values[index]
        return row
      })
    }
  }

  async function* valuesOf(view: Table, run: Run): AsyncGenerator<unknown[]> {
    for await (const { rowEnd, columns: [batches] } of scanTable(view, { columns: view.header, signal: run.signal })) {
      report(view, rowEnd, run)
      for (const batch of batches) {
        for (let start = 0; start < batch.length; start += CHUNK_ROWS) {
          const values = new Array<unknown>(Math.min(CHUNK_ROWS, batch.length - start))
          for (let index = 0; index < values.length; index++) values[index] = batchValue(batch, start + index)
          yield values
        }
      }
    }
  }

  return {
    rows(wanted, run, onLength) {
      const ids = [...new Set(wanted)].filter(id => columns.has(id))
      return reading(ids, run, async function* (view) {
        let done = 0
        for await (const chunk of ids.length > 0 ? rowsOf(view, run) : blankRows(view, run)) {
          done += chunk.length
          if (view.complete && view.numRows - done <= REACHABLE_ROWS) onLength?.(view.numRows, done === view.numRows)
          yield chunk
        }
      })
    },
    scanColumn: (id, run) => reading([id], run, view => valuesOf(view, run)),
    async count(run) {
      let count = 0
      async function* whole(view: Table): AsyncGenerator<number> {
        await readToEnd(view, run.signal)
        yield view.numRows
      }
      for await (const rows of reading([], run, whole)) count += rows
      return count
    },
  }
}
