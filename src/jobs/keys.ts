import { runSteps } from '../async/pause.js'
import { batchValue } from '../columns/batchValue.js'
import { HEAVY_STEP, inSteps } from '../columns/steps.js'
import type { Key } from '../table/contract.js'
import { NOWHERE } from '../table/rowList.js'
import { scanTable } from '../table/scanTable.js'
import { recordKey } from '../values/recordKey.js'
import type { Job } from './job.js'

/** The position of each of these distinct record keys in a column, or `NOWHERE`. It reads until it has found them all. */
export const keysJob: Job<{ column: string, keys: Key[] }, Uint32Array> = {
  name: 'keys',
  async* run(table, { column, keys }, { signal }) {
    const missing = new Map(keys.map((key, index) => [key, index]))
    const positions = new Uint32Array(keys.length).fill(NOWHERE)
    for await (const { rowStart, columns } of scanTable(table, { columns: [column], borrows: true, signal })) {
      let start = rowStart
      for (const batch of columns[0]) {
        await runSteps(inSteps(0, batch.length, 4 * HEAVY_STEP, (from, to) => {
          for (let at = from; at < to; at++) {
            const value = batchValue(batch, at)
            const index = value === null || value === undefined ? undefined : missing.get(recordKey(value))
            if (index !== undefined && missing.delete(keys[index])) positions[index] = start + at
          }
        }), signal)
        start += batch.length
      }
      if (missing.size === 0) break
    }
    yield positions
  },
}
