import { throwIfAborted } from '../async/abort.js'
import { checkOrderBy } from '../table/checkFrame.js'
import type { Key, OrderBy, ReadableFrame } from '../table/contract.js'
import { NOWHERE } from '../table/rowList.js'
import { steadily } from '../table/scanTable.js'
import { tableOf } from '../table/tableOf.js'
import { recordKey } from '../values/recordKey.js'
import { resultOf } from './job.js'
import { keysJob } from './keys.js'

/** Whether a pass over all rows would cost a server many requests, as `locateKeys` then does. */
export function readsByRequest(frame: ReadableFrame): boolean {
  return tableOf(frame).readsByRequest
}

/** The position of each key in the frame under an order, or -1 where it is absent. */
export async function locateKeys(frame: ReadableFrame, keys: readonly Key[], { orderBy, signal }: { orderBy?: OrderBy, signal?: AbortSignal } = {}): Promise<number[]> {
  throwIfAborted(signal)
  checkOrderBy(frame, orderBy)
  const column = frame.keyColumn
  if (column === undefined) throw new Error('This frame has no key column.')
  if (keys.length === 0 || frame.header.length === 0) return keys.map(() => -1)
  const distinct = [...new Set(keys.map(recordKey))]
  const table = tableOf(frame, orderBy)
  const found = await steadily(table, signal, () => resultOf(keysJob, table, { column, keys: distinct }, { signal }))
  const positions = new Map(distinct.map((key, index) => [key, found[index]]))
  return keys.map(key => positions.get(recordKey(key)) ?? NOWHERE).map(row => row === NOWHERE ? -1 : row)
}
