import { pause } from '../../dataframe/pause.js'
import type { CursorTable } from '../cursorTable.js'
import { chunksOf, type Relation, type TableScan } from './relation.js'
import type { RowChoice } from './tableView.js'

/** Asks the table for only the columns that are wanted, of only the rows that are chosen. */
export function cursorScan(table: CursorTable, columns: TableScan['columns'], choice: RowChoice): Relation {
  return {
    async* rows(wanted, { signal, onProgress }) {
      const ids = [...new Set(wanted)].filter(id => columns.has(id))
      let done = 0
      for await (const fetched of table.read(ids.map(id => columns.get(id)?.name ?? ''), choice, signal)) {
        onProgress({ task: 'query', done: done += fetched.length })
        for (const chunk of chunksOf(fetched)) {
          await pause(signal)
          yield chunk.map(values => Object.fromEntries(ids.map((id, index) => [id, values[index]])))
        }
      }
    },
    count: ({ signal }) => table.count(choice, signal),
  }
}
