import { parquetDataFrame } from 'hightable/parquet'
import { parquetMetadata } from 'hyparquet'
import { readFileSync } from 'node:fs'
import { describe, expect, it, vi } from 'vitest'
import { mixedFile } from '../../scripts/mixedFile.ts'
import { duckFile, recordedFile } from '../support/files.ts'
import { readColumn, readRows } from '../support/readRows.ts'

const SMALL = 'SELECT i::INTEGER AS id, md5(i::TEXT) AS text FROM range(3000) t(i)'
const small = async options => readFileSync(await duckFile(SMALL, options))
const aborted = { name: 'AbortError' }

describe('opening', () => {
  it.each([
    ['a File', bytes => new File([bytes], 'x.parquet')],
    ['an ArrayBuffer', bytes => new Uint8Array(bytes).buffer],
    ['a view into a larger buffer', bytes => new Uint8Array([1, 2, 3, ...bytes, 4]).subarray(3, -1)],
    ['an AsyncBuffer', bytes => recordedFile(bytes)],
  ])('takes %s', async (_, wrap) => {
    expect(await readColumn(await parquetDataFrame(wrap(await small())), 'id', { rowStart: 2998 })).toEqual([2998, 2999])
  })

  it.each([
    ['', 'not a Parquet file: it is empty'],
    ['a,b\n1,2\n', 'not a Parquet file: it looks like text, such as CSV'],
    ['<!DOCTYPE html><html></html>', 'not a Parquet file: it looks like an HTML page'],
    ['version https://git-lfs.github.com/spec/v1\n', 'not a Parquet file: it looks like a Git LFS pointer'],
    ['\0\x01\x02'.repeat(9), 'This is not a Parquet file.'],
    ['PAR1 and then it stops', 'cut short'],
    ['PARE and so on and on PARE', 'encrypted'],
    ['PAR1 zzzz PAR1', 'damaged: its footer claims to be longer'],
    ['PAR1zzzz\x04\0\0\0PAR1', 'damaged: its footer cannot be decoded'],
  ])('says what is wrong with %j', async (text, message) => {
    await expect(parquetDataFrame(new Blob([text]))).rejects.toThrow(message)
  })

  it.each([
    [undefined, 'has to be one File'],
    ['data/x.parquet', 'is not a URL'],
    [new URL('file:///x.parquet'), 'A file: URL cannot be read'],
  ])('refuses %s as a source', async (source, message) => {
    await expect(parquetDataFrame(source)).rejects.toThrow(message)
  })

  it('can be aborted while it waits', async () => {
    const controller = new AbortController()
    const opening = parquetDataFrame({ byteLength: 100, slice: () => new Promise(() => controller.abort('gone')) }, { signal: controller.signal })
    await expect(opening).rejects.toMatchObject(aborted)
  })
})

describe('fetching', () => {
  it('survives the abort of another fetch of the same rows', async () => {
    const frame = await parquetDataFrame(await small())
    const controller = new AbortController()
    const first = frame.fetch({ rowStart: 0, rowEnd: 10, signal: controller.signal })
    const second = readColumn(frame, 'id', { rowEnd: 2 })
    controller.abort()
    await expect(first).rejects.toMatchObject(aborted)
    expect(await second).toEqual([0, 1])
  })

  it('reads nothing for a fetch that is aborted at once', async () => {
    const file = recordedFile(await small())
    const frame = await parquetDataFrame(file)
    const controller = new AbortController()
    file.reads.length = 0
    const fetching = frame.fetch({ rowStart: 0, rowEnd: 10, columns: ['text'], signal: controller.signal })
    controller.abort()
    await expect(fetching).rejects.toMatchObject(aborted)
    await new Promise(resolve => setTimeout(resolve, 50))
    expect(file.reads).toEqual([])
  })

  it('does not cache a failure', async () => {
    const file = recordedFile(await small())
    const frame = await parquetDataFrame(file)
    vi.spyOn(file, 'slice').mockRejectedValueOnce(new Error('The disk is busy.'))
    await expect(readColumn(frame, 'id')).rejects.toThrow('Column "id" cannot be read. The disk is busy.')
    expect(await readColumn(frame, 'id')).toHaveLength(3000)
  })

  it.each(['snappy', 'zstd', 'gzip', 'brotli', 'lz4'])('fails only the column whose %s page is damaged', async codec => {
    const bytes = await small(`COMPRESSION ${codec}`)
    const start = Number(parquetMetadata(bytes).row_groups[0].columns[1].meta_data.data_page_offset)
    const frame = await parquetDataFrame(bytes.fill(0xfe, start + 22, start + 2000))
    await expect(frame.fetch({ rowStart: 0, rowEnd: 10 })).rejects.toThrow(/^Column "text" cannot be read\. The file is damaged/)
    expect(frame.getCell({ row: 9, column: 'id' })).toEqual({ value: 9 })
  })

  it('is aborted by close(), and refused after it', async () => {
    const frame = await parquetDataFrame(await small())
    const fetching = frame.fetch({ rowStart: 0, rowEnd: 10 })
    frame.close()
    await expect(fetching).rejects.toMatchObject(aborted)
    await expect(frame.fetch({ rowStart: 0, rowEnd: 10 })).rejects.toThrow('closed')
  })
})

describe('the cache', () => {
  it('stays within its budget over many jumps', async () => {
    const maxCacheBytes = 8e6
    const frame = await parquetDataFrame(readFileSync(await mixedFile('snappy-groups')), { maxCacheBytes })
    for (let jump = 1; jump <= 20; jump++) {
      const rowStart = jump * 618_034 % 999_000
      expect((await readRows(frame, { rowStart, rowEnd: rowStart + 30 }))[0][0]).toBe(BigInt(rowStart))
      expect(frame.cacheStats().bytes).toBeLessThanOrEqual(maxCacheBytes)
    }
    expect(frame.cacheStats().evictions).toBeGreaterThan(0)
  })

  it('keeps the latest range over its budget, and lets the one before it go', async () => {
    const frame = await parquetDataFrame(await small(), { maxCacheBytes: 0 })
    await frame.fetch({ rowStart: 0, rowEnd: 10 })
    await frame.fetch({ rowStart: 2990, rowEnd: 3000 })
    expect([frame.getCell({ row: 0, column: 'id' }), frame.getCell({ row: 2999, column: 'id' })]).toEqual([undefined, { value: 2999 }])
  })

  it('is emptied by invalidate(), which says so', async () => {
    const frame = await parquetDataFrame(await small())
    const onUpdate = vi.fn()
    frame.eventTarget.addEventListener('update', onUpdate)
    await frame.fetch({ rowStart: 0, rowEnd: 10 })
    frame.invalidate()
    expect([frame.cacheStats().bytes, frame.getCell({ row: 0, column: 'id' }), onUpdate.mock.calls.length]).toEqual([0, undefined, 1])
  })
})
