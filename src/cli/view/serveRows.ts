import { text } from 'node:stream/consumers'
import { filterDataFrame, type FilteredDataFrame } from '../../frames/filterDataFrame.js'
import { profileColumn } from '../../frames/profileColumn.js'
import { columnTypeOf } from '../../table/checkArguments.js'
import type { DataFrame, ResolvedValue } from '../../table/contract.js'
import { readToEnd } from '../../table/scanTable.js'
import { tableOf } from '../../table/tableOf.js'
import { decode, encode, type Question } from './protocol.js'
import type { Route } from './viewServer.js'

const KEPT_FILTERS = 8

function valueOf<Value>(cell: ResolvedValue<Value> | undefined): Value {
  if (!cell) throw new Error('Rows that were fetched are not there.')
  return cell.value
}

async function answer(frame: DataFrame, question: Question, signal: AbortSignal): Promise<unknown> {
  switch (question.ask) {
    case 'columns':
      return frame.header.map(name => ({ name, type: columnTypeOf(frame, name) }))
    case 'count':
      await readToEnd(tableOf(frame), signal)
      return frame.numRows
    case 'profile':
      return profileColumn(frame, question.column, { signal })
    case 'locate':
      return Array.from(await frame.locateRows?.({ rowNumbers: question.rowNumbers, orderBy: question.orderBy, signal }) ?? [])
    case 'read': {
      const { rowStart, rowEnd, orderBy, numbered } = question
      const columns = question.columns.map(index => frame.header[index])
      await frame.fetch({ rowStart, rowEnd, columns, orderBy, signal })
      const rows = Array.from({ length: rowEnd - rowStart }, (_, index) => rowStart + index)
      return {
        columns: columns.map(column => rows.map(row => valueOf<unknown>(frame.getCell({ row, column, orderBy })))),
        rowNumbers: numbered ? rows.map(row => valueOf(frame.getRowNumber({ row, orderBy }))) : undefined,
      }
    }
  }
}

/** Answers the viewer's questions about a frame. Sorts, filters and profiles run here, next to the files. */
export function serveRows(source: DataFrame): Route {
  /** The one used last is last. */
  const views = new Map<string, FilteredDataFrame>()

  function viewOf({ filters }: Question): DataFrame {
    if (filters.length === 0) return source
    const key = encode(filters)
    const view = views.get(key) ?? filterDataFrame(source, { and: filters })
    views.delete(key)
    views.set(key, view)
    for (const [oldKey, old] of [...views].slice(0, -KEPT_FILTERS)) {
      views.delete(oldKey)
      old.close()
    }
    return view
  }

  return {
    methods: ['POST'],
    async answer(request, response, signal) {
      const question = decode(await text(request)) as Question
      const body = encode(await answer(viewOf(question), question, signal))
      response.setHeader('content-type', 'application/json').end(body)
    },
  }
}
