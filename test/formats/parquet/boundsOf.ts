import { parquetDataFrame } from 'hightable/parquet'
import { expect } from 'vitest'
import { openParquet } from '../../../src/formats/parquet/openParquet.js'
import { fileInputs } from '../../../src/io/fileInput.js'
import { compareKeys } from '../../../src/values/keyWriter.js'
import { keyOf } from '../../../src/values/order.js'
import { importModule } from '../../../src/worker/onDemand.js'
import { readColumn } from '../../support/readRows.ts'

/** The bounds that a filter is given for a column, over all segments. */
export async function boundsOf(source, name = 'x', per = 'segment') {
  const table = await openParquet(fileInputs(source), { maxCacheBytes: 1e7, verifyChecksums: true }, importModule, { onProgress: () => undefined })
  const column = table.schema.columns.findIndex(column => column.name === name)
  const { signal } = new AbortController()
  return (await Promise.all(table.schema.segmentStarts.map((_, segment) => table.bounds({ column, segment, per }, signal)))).flat()
}

/** Checks the bounds of every column against its cells. Gives the names of the columns that have a minimum. */
export async function expectBoundsHold(source) {
  const frame = await parquetDataFrame(source)
  const bounded = new Set()
  for (const name of frame.header) {
    const values = await readColumn(frame, name)
    const isBelow = (a, b) => a !== undefined && b !== undefined && compareKeys(keyOf(a, frame.columnTypes[name]), keyOf(b, frame.columnTypes[name])) < 0
    for (const per of ['segment', 'page']) {
      const all = await boundsOf(source, name, per)
      expect([0, ...all.map(({ rowEnd }) => rowEnd)]).toEqual([...all.map(({ rowStart }) => rowStart), frame.numRows])
      const wrong = all.filter(({ rowStart, rowEnd, nulls, min, max, maxExceptNaN }) => {
        const present = values.slice(rowStart, rowEnd).filter(value => value !== null)
        return nulls !== undefined && nulls !== rowEnd - rowStart - present.length
          || present.some(value => isBelow(value, min) || isBelow(max, value) || !Number.isNaN(value) && isBelow(maxExceptNaN, value))
      })
      expect(wrong, name).toEqual([])
      if (all.some(({ min }) => min !== undefined)) bounded.add(name)
    }
  }
  return [...bounded]
}
