import { exportParquet, parquetDataFrame } from 'hightable/parquet'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { expect, it, vi } from 'vitest'
import { readColumn } from '../support/readRows.ts'

it('writes in the worker of a file, whose reads the page follows meanwhile', async () => {
  const ids = Array.from({ length: 150_000 }, (_, index) => Math.sqrt(index))
  const buffer = parquetWriteBuffer({ columnData: [{ name: 'id', data: ids, type: 'DOUBLE' }], rowGroupSize: 10_000 })
  const frame = await parquetDataFrame(new Blob([buffer]))
  const opened = frame.readStats()
  await frame.fetch({ rowStart: 0, rowEnd: 1 })
  expect(frame.readStats().bytesRead).toBeGreaterThan(opened.bytesRead)

  const post = vi.spyOn(Worker.prototype, 'postMessage')
  const reader = exportParquet(frame).getReader()
  const parts = [(await reader.read()).value]
  expect(frame.readStats().bytesRead).toBeGreaterThan(buffer.byteLength / 2)
  for (let next = await reader.read(); !next.done; next = await reader.read()) parts.push(next.value)
  expect(frame.readStats().fileBytes).toBe(buffer.byteLength)
  expect(frame.readStats().bytesRead).toBeLessThanOrEqual(buffer.byteLength)
  const methods = post.mock.calls.flatMap(([{ hightable }]) => hightable.map(({ method }) => method))
  expect([methods.includes('nextOfJob'), methods.includes('read')]).toEqual([true, false])

  const written = await parquetDataFrame(new Blob(parts))
  expect(await readColumn(written, 'id', { rowStart: 131_000, rowEnd: 131_100 })).toEqual(ids.slice(131_000, 131_100))
  frame.close()
  written.close()
})
