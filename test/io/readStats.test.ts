import fc from 'fast-check'
import { openDataFrame } from 'hightable/files'
import { parquetDataFrame } from 'hightable/parquet'
import { readFileSync } from 'node:fs'
import { gzipSync } from 'node:zlib'
import { expect, it } from 'vitest'
import { bufferSource } from '../../src/io/byteSource.ts'
import { ReadTally } from '../../src/io/readTally.ts'
import { duckFile, recordedFile } from '../support/files.ts'
import { serve } from './http/server.ts'

const path = () => duckFile('SELECT i, md5(i::TEXT) AS a, md5((-i)::TEXT) AS b FROM range(40000) t(i)', 'ROW_GROUP_SIZE 10000')

function distinctBytes({ byteLength, reads }) {
  const isRead = new Uint8Array(byteLength)
  for (const [start, end] of reads) isRead.fill(1, start, end)
  return isRead.reduce((sum, flag) => sum + flag, 0)
}

it('counts each byte once, however the reads overlap', async () => {
  const range = fc.tuple(fc.nat(40), fc.nat(40)).map(ends => ends.sort((a, b) => a - b))
  await fc.assert(fc.asyncProperty(fc.array(range), async reads => {
    const total = { fileBytes: 0, bytesRead: 0 }
    const source = new ReadTally(total, () => undefined, 0).counted(bufferSource(new Uint8Array(40)))
    for (const [start, end] of reads) await source.read(start, end)
    expect(total).toEqual({ fileBytes: 40, bytesRead: distinctBytes({ byteLength: 40, reads }) })
  }), { seed: 1 })
})

it.each([parquetDataFrame, openDataFrame])('follows the reads of several Parquet files (%#)', async open => {
  const files = [recordedFile(await path()), recordedFile(await path())]
  const frame = await open(files)
  const seen = []
  for (const want of [{ rowEnd: 0 }, { rowEnd: 10 }, { rowEnd: 10 }, { rowEnd: 1, columns: [], orderBy: { column: 'a' } }]) {
    frame.invalidate()
    await frame.fetch({ rowStart: 0, ...want })
    expect(frame.readStats()).toEqual({ fileBytes: 2 * files[0].byteLength, bytesRead: distinctBytes(files[0]) + distinctBytes(files[1]) })
    seen.push(frame.readStats().bytesRead)
  }
  expect(seen.slice(1).map((bytes, index) => Math.sign(bytes - seen[index]))).toEqual([1, 0, 1])
})

it('counts text files as they are stored, those that are not reached yet too', async () => {
  const text = `n\n${'1234567\n'.repeat(20_000)}`
  const files = [new Blob([gzipSync(text)]), new Blob([text])]
  const fileBytes = files[0].size + files[1].size
  const frame = await openDataFrame(files)
  expect(frame.readStats().fileBytes).toBe(fileBytes)
  await frame.finish()
  expect(frame.readStats()).toEqual({ fileBytes, bytesRead: fileBytes })
})

it.each([true, false])('counts all of a download, and only the parts of a file that is read by ranges (ranges: %s)', async ranges => {
  const file = readFileSync(await path())
  const { fileBytes, bytesRead } = (await parquetDataFrame((await serve(file, { ranges })).url)).readStats()
  expect(fileBytes).toBe(file.length)
  if (ranges) expect(bytesRead).toBeLessThan(file.length / 2)
  else expect(bytesRead).toBe(file.length)
})
