import fc from 'fast-check'
import { parquetDataFrame } from 'hightable/parquet'
import { parquetMetadata, parquetReadObjects } from 'hyparquet'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { mixedFile } from '../../../scripts/mixedFile.ts'
import { duckFile, recordedFile } from '../../support/files.ts'
import { oracleRows } from '../../support/oracle.ts'
import { readColumn, readRows } from '../../support/readRows.ts'

describe('against hyparquet\'s general path', () => {
  const cells = {
    BOOLEAN: fc.boolean(),
    INT32: fc.integer(),
    INT64: fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n }),
    FLOAT: fc.float(),
    DOUBLE: fc.double(),
    STRING: fc.string({ unit: 'grapheme' }),
  }

  it.each(Object.keys(cells))('reads any window of %s the same', type => fc.assert(fc.asyncProperty(
    fc.record({
      palette: fc.array(fc.option(cells[type], { freq: 4 }), { minLength: 1, maxLength: 300, size: 'max' }),
      rows: fc.integer({ min: 1, max: 4000 }),
      run: fc.constantFrom(1, 3, 50),
      encoding: fc.constantFrom('PLAIN', type === 'BOOLEAN' ? 'RLE' : 'RLE_DICTIONARY'),
      pageSize: fc.constantFrom(200, 5000, 1e6),
      rowGroupSize: fc.constantFrom(333, 1e5),
      codec: fc.constantFrom('SNAPPY', 'UNCOMPRESSED'),
      maxCacheBytes: fc.constantFrom(0, 1e7),
      windows: fc.array(fc.tuple(fc.nat(), fc.nat(1500)), { minLength: 1, maxLength: 3 }),
    }),
    async ({ palette, rows, run, encoding, maxCacheBytes, windows, ...layout }) => {
      const data = Array.from({ length: rows }, (_, row) => palette[Math.floor(row / run) * 7 % palette.length])
      const file = parquetWriteBuffer({ columnData: [{ name: 'x', data, type, encoding }], ...layout })
      const expected = (await parquetReadObjects({ file })).map(({ x }) => x)
      const frame = await parquetDataFrame(file, { maxCacheBytes })
      for (const [start, length] of windows) {
        const range = { rowStart: start % rows, rowEnd: Math.min(rows, start % rows + length) }
        expect(await readColumn(frame, 'x', range)).toEqual(expected.slice(range.rowStart, range.rowEnd))
      }
    },
  ), { numRuns: 30 }))
})

describe('what is read of a million rows', () => {
  it.each(['snappy-groups', 'zstd-one-group'])('is a small part for the first rows of %s, and right anywhere', async layout => {
    const path = await mixedFile(layout)
    const file = recordedFile(path)
    const frame = await parquetDataFrame(file)
    await frame.fetch({ rowStart: 0, rowEnd: 40 })
    expect(file.bytesRead()).toBeLessThan(2.5e6)
    for (const rowStart of [0, 5000, 122_860, 700_000, 999_960, 300_000]) {
      const range = { rowStart, rowEnd: rowStart + 40 }
      expect(await readRows(frame, range)).toEqual(await oracleRows(path, range))
    }
  })

  it('lies within the wanted column and row group, and is read once', async () => {
    const path = await mixedFile('snappy-groups')
    const file = recordedFile(path)
    const frame = await parquetDataFrame(file)
    const groups = parquetMetadata(readFileSync(path)).row_groups
    const chunk = groups[2].columns[frame.header.indexOf('token')].meta_data
    const rowEnd = Number(groups[0].num_rows + groups[1].num_rows + groups[2].num_rows)
    file.reads.length = 0
    await Promise.all([1, 2].map(() => frame.fetch({ rowStart: rowEnd - 40, rowEnd, columns: ['token'] })))
    await frame.fetch({ rowStart: rowEnd - 50_000, rowEnd: rowEnd - 49_000, columns: ['token'] })
    await frame.fetch({ rowStart: 0, rowEnd: 40, columns: [] })
    expect(Math.min(...file.reads.flat())).toBe(Number(chunk.data_page_offset))
    expect(Math.max(...file.reads.flat())).toBe(Number(chunk.data_page_offset + chunk.total_compressed_size))
    expect(file.bytesRead()).toBe(Number(chunk.total_compressed_size))
    expect(frame.getCell({ row: rowEnd - 1, column: 'id' })).toBeUndefined()
  })
})

describe('in a chunk of many pages', () => {
  const data = Float64Array.from({ length: 1e6 }, (_, row) => Math.sin(row))

  async function readAt(rowStart, { pageSize, offsetIndex }) {
    const file = recordedFile(parquetWriteBuffer({ columnData: [{ name: 'x', data, encoding: 'PLAIN', offsetIndex }], rowGroupSize: 1e6, pageSize }))
    const frame = await parquetDataFrame(file)
    expect(await readColumn(frame, 'x', { rowStart, rowEnd: rowStart + 40 })).toEqual([...data.subarray(rowStart, rowStart + 40)])
    return file
  }

  it('the offset index leads straight to the page', async () => {
    expect((await readAt(900_000, { pageSize: 20_000, offsetIndex: true })).bytesRead()).toBeLessThan(300_000)
  })

  it('large pages are stepped over by their headers', async () => {
    expect((await readAt(700_000, { pageSize: 2 ** 20, offsetIndex: false })).bytesRead()).toBeLessThan(1.5e6)
  })

  it('small pages are walked in long reads that stop at the wanted row', async () => {
    const file = await readAt(500_000, { pageSize: 20_000, offsetIndex: false })
    expect(file.reads.length).toBeLessThan(10)
    expect(file.bytesRead()).toBeLessThan(file.byteLength * 0.55)
  })

  it('lists are whole on both sides of a page boundary', async () => {
    const lists = Array.from({ length: 3000 }, (_, row) => row % 7 ? Array.from({ length: row % 5 }, (_, item) => row + item) : null)
    const schema = [
      { name: 'root', num_children: 1 },
      { name: 'x', repetition_type: 'OPTIONAL', converted_type: 'LIST', num_children: 1 },
      { name: 'list', repetition_type: 'REPEATED', num_children: 1 },
      { name: 'element', repetition_type: 'OPTIONAL', type: 'INT32' },
    ]
    const file = parquetWriteBuffer({ columnData: [{ name: 'x', data: lists, offsetIndex: false }], schema, pageSize: 100, rowGroupSize: 1e5 })
    const frame = await parquetDataFrame(file)
    expect(await readColumn(frame, 'x', { rowStart: 2500 })).toEqual(lists.slice(2500))
    expect(await readColumn(frame, 'x')).toEqual(lists)
  })
})

it('reads neighbouring columns in one request', async () => {
  const file = recordedFile(await duckFile(`SELECT ${Array.from({ length: 20 }, (_, index) => `hash(i, ${index})`).join()} FROM range(2000) t(i)`))
  const frame = await parquetDataFrame(file)
  file.reads.length = 0
  await frame.fetch({ rowStart: 0, rowEnd: 40 })
  expect(file.reads).toHaveLength(1)
})
