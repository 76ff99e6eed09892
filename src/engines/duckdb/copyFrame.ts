import { abortable } from '../../async/abort.js'
import { isAbortError, toError } from '../../async/errors.js'
import { listen } from '../../async/listen.js'
import { progressReporter } from '../../async/progress.js'
import { valueBytes } from '../../columns/batch.js'
import { ChangedError } from '../../table/change.js'
import { shown } from '../../table/checkFrame.js'
import type { GrowingDataFrame, ReadableFrame } from '../../table/contract.js'
import { readToEnd, scanRows } from '../../table/scanTable.js'
import { tableOf } from '../../table/tableOf.js'
import { placeName, quoteName, temporaryName, type Database } from '../dialect/database.js'
import type { Carrier } from './connection.js'
import { frameTypes } from './frameTypes.js'
import { foldCase, shipmentOf, type Shipment } from './shipment.js'

export type Append = (signal: AbortSignal, table: string, carriers: Carrier[], columns: unknown[][]) => Promise<void>

/** What is handed over at a time: little enough to encode within one task. */
const LOAD_BYTES = 2 ** 21

/** DuckDB has no empty name, and takes `a` and `A` for the same. */
function tableNames(header: string[]): string[] {
  const reserved = new Set(header.map(foldCase))
  const used = new Set<string>()
  return header.map(given => {
    const base = given.replaceAll('\0', '') || 'column'
    let name = base
    for (let suffix = 1; used.has(foldCase(name)) || name !== given && reserved.has(foldCase(name)); suffix++) name = `${base}_${suffix}`
    used.add(foldCase(name))
    return name
  })
}

async function ship(frame: ReadableFrame, shipments: Shipment[], send: (columns: unknown[][]) => Promise<void>, signal: AbortSignal): Promise<number> {
  const { header, numRows } = frame
  const report = progressReporter(frame.eventTarget)
  let columns = header.map((): unknown[] => [])
  let [done, bytes] = [0, 0]
  for await (const rows of scanRows(tableOf(frame), { columns: header, rowEnd: numRows, signal })) {
    shipments.forEach(({ pack }, index) => {
      for (const row of rows) {
        const packed = row[index] === null || row[index] === undefined ? null : pack(row[index])
        if (packed === undefined) throw new TypeError(`The column ${shown(header[index])} holds ${shown(row[index])}, which is not of its type.`)
        columns[index].push(packed)
        bytes += valueBytes(packed)
      }
    })
    done += rows.length
    if (bytes < LOAD_BYTES && done < numRows) continue
    await send(columns)
    report({ task: 'register', done, total: numRows })
    columns = header.map(() => [])
    bytes = 0
  }
  return done
}

/**
 * Copies all rows into the temporary table of that quoted name, which changes only if all goes well.
 * Resolves to their count, or to nothing if the frame has changed since they were read.
 */
export async function copyFrame(database: Database, append: Append, frame: ReadableFrame, table: string, signal: AbortSignal): Promise<number | undefined> {
  // The columns of a file and their types are final only at its end.
  if (frame.complete === false) await readToEnd(tableOf(frame), signal)
  await abortable(Promise.resolve((frame as Partial<GrowingDataFrame>).finish?.()), signal)
  if (frame.header.length === 0) throw new Error(`The frame for the table ${table} has no columns, and a table needs one.`)
  let updates = 0
  const hasChanged = (): boolean => updates > 0
  const unlisten = listen(frame.eventTarget, 'update', () => { updates++ })
  const staging = temporaryName()
  try {
    const shipments = (await frameTypes(frame, signal)).map(shipmentOf)
    const carriers = shipments.map(({ carrier }) => carrier)
    await database.run(`CREATE TEMPORARY TABLE ${staging} (${carriers.map((carrier, index) => `${placeName(index)} ${carrier}`).join(', ')})`, signal)
    const count = await ship(frame, shipments, columns => append(signal, staging, carriers, columns), signal)
    if (hasChanged()) throw new ChangedError()
    const columns = tableNames(frame.header).map((name, index) => `CAST(${staging}.${placeName(index)} AS ${shipments[index].sqlType()}) AS ${quoteName(name)}`)
    await database.run(`CREATE OR REPLACE TEMPORARY TABLE ${table} AS SELECT ${columns.join(', ')} FROM ${staging}`, signal).catch((error: unknown) => {
      if (isAbortError(error)) throw error
      const reason = toError(error).message.replace(/(?<=source column )c(\d+)/, (_, index: string) => shown(frame.header[Number(index)]))
      throw new Error(`DuckDB cannot hold the table ${table}. ${reason}`, { cause: error })
    })
    return hasChanged() ? undefined : count
  } finally {
    unlisten()
    // If this fails the connection is gone, and its tables with it.
    database.dropTable(staging).catch(() => undefined)
  }
}
