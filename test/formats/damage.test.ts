import * as arrow from '@uwdata/flechette'
import fc from 'fast-check'
import { openDataFrame } from 'hightable/files'
import { gzipSync } from 'node:zlib'
import { describe, expect, it } from 'vitest'
import { readRows } from '../support/readRows.ts'
import { bytesOf, lines, tableOf } from './tables.ts'
import { formatted, workbook } from './workbook.ts'

const RUNS = { numRuns: 120, endOnFailure: true }
const RECORDS = Array.from({ length: 12 }, (_, id) => ({ id, text: `é "${id % 3}",\n`, list: [id / 4], nested: { at: '2024-01-31' } }))
const CSV = `id,text,day\n${lines(12, id => `${id},"é ""${id}"",\n",2024-01-31`)}`
const SHEET = [['id', 'text', 'day'], ...RECORDS.map(({ id, text }) => [id, text, formatted(45_322, 'yyyy-mm-dd')])]
const columns = Object.fromEntries(Object.keys(RECORDS[0]).map(name => [name, RECORDS.map(record => record[name])]))
const arrowFile = format => arrow.tableToIPC(arrow.tableFromArrays(columns, { maxBatchRows: 8 }), { format })

const FILES = {
  CSV: bytesOf(CSV),
  'UTF-16': Buffer.from(`\ufeff${CSV}`, 'utf16le'),
  'JSON Lines': bytesOf(lines(12, id => JSON.stringify(RECORDS[id]))),
  JSON: bytesOf(JSON.stringify({ records: RECORDS }, null, 1)),
  'an Arrow file': arrowFile('file'),
  'an Arrow stream': arrowFile('stream'),
  gzip: gzipSync(CSV),
  xlsx: workbook({ data: SHEET }),
}

/** Cuts a file, or overwrites a few of its bytes. */
function damage(bytes) {
  const place = fc.noBias(fc.nat(bytes.length - 1))
  const byte = fc.oneof(fc.constantFrom(0, 0x7f, 0xff, ...bytesOf('"[]{}<,\n')), fc.nat(255))
  const overwritten = fc.array(fc.tuple(place, byte), { minLength: 1, maxLength: 4 }).map(edits => {
    const copy = Uint8Array.from(bytes)
    for (const [at, value] of edits) copy[at] = value
    return copy
  })
  return fc.oneof({ arbitrary: overwritten, weight: 3 }, { arbitrary: place.map(length => bytes.subarray(0, length)), weight: 1 })
}

/** The first rows, or `undefined` after an error that says what it is about. */
async function rowsOrClearError(file) {
  try {
    const frame = await openDataFrame(file)
    await frame.finish()
    return await readRows(frame, { rowEnd: Math.min(frame.numRows, 100) })
  } catch (error) {
    expect(error.message).toMatch(/^(This (is not Parquet|is not an Arrow|Arrow file|gzip file|workbook|sheet)|The (JSON|part))/)
    return undefined
  }
}

describe('a cut or damaged file gives data or a clear error', () => {
  it.each(Object.keys(FILES))('%s', async name => {
    const sound = await rowsOrClearError(FILES[name])
    expect(sound).toHaveLength(12)
    await fc.assert(fc.asyncProperty(damage(FILES[name]), async file => {
      const rows = await rowsOrClearError(file)
      // These have checksums. A file cut inside its signature is a word of text, with no rows.
      if (rows?.length && (name === 'gzip' || name === 'xlsx')) expect(rows).toEqual(sound)
    }), RUNS)
  })

  it('the XML inside xlsx', async () => {
    let parts
    workbook({ data: SHEET }, { edit: sound => parts = sound })
    const damagedPart = fc.constantFrom(...Object.keys(parts))
      .chain(path => damage(bytesOf(parts[path])).map(bytes => ({ [path]: new TextDecoder().decode(bytes) })))
    await fc.assert(fc.asyncProperty(damagedPart, async part => {
      await rowsOrClearError(workbook({}, { edit: () => ({ ...parts, ...part }) }))
    }), RUNS)
  })
})

it.each([
  ['', 'it is empty'],
  ['\xef\xbb\xbf \n', 'it is empty'],
  ['<!DOCTYPE html><p>a,b', 'an HTML page'],
  ['<?xml version="1.0"?>', 'XML'],
  ['version https://git-lfs.github.com/spec/v1\n', 'Git LFS'],
  ['%PDF-1.7\n', 'PDF'],
  ['\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1\0\0\0\0', '.xls'],
  ['\x28\xb5\x2f\xfd\x04\x58', 'Unpack it first'],
  ['\xff\xfe\0\0a\0\0\0', 'UTF-32'],
  ['SQLite format 3\0\x10\0', 'SQLite'],
  ['\x89PNG\r\n\x1a\n\0\0\0\rIHDR', 'an image'],
  ['\x07\x91\x03\xee\0\x14', 'binary data'],
])('says that %j is no known format', async (bytes, reason) => {
  const opening = openDataFrame(Buffer.from(bytes, 'latin1'))
  await expect(opening).rejects.toThrow('This is not Parquet or any other known format')
  await expect(opening).rejects.toThrow(reason)
})

describe('limits', () => {
  /** A terabyte of one letter after `start`. */
  function endless(start) {
    const head = bytesOf(start)
    const file = { byteLength: 2 ** 40, bytesRead: 0 }
    return Object.assign(file, {
      slice(from, to) {
        const bytes = new Uint8Array(to - from).fill(120)
        bytes.set(head.subarray(from, to))
        file.bytesRead += to - from
        return bytes.buffer
      },
    })
  }

  it.each([['a,b\n1,2\n3,4\n5,6\n7,"', /line 5 is longer than 64 MiB.*quote/], ['{"a":1}\n{"a":"', /line 2 is longer than 64 MiB/]])(
    'a record with no end is refused (%#)',
    async (start, message) => {
      const file = endless(start)
      await expect(openDataFrame(file)).rejects.toThrow(message)
      expect(file.bytesRead).toBeLessThan(65 * 2 ** 20)
    },
  )

  it('a value of 5 MB is read', async () => {
    const text = 'a "b",\n'.repeat(700_000)
    for (const file of [`a,b\n1,"${text.replaceAll('"', '""')}"\n`, `{"a":1,"b":${JSON.stringify(text)},"c":NaN}\n`]) {
      expect((await tableOf(file)).rows[0][1] === text).toBe(true)
    }
  })

  it('a part of a workbook that claims too much is refused unread', async () => {
    const file = Buffer.from(FILES.xlsx)
    file.writeUInt32LE(2 ** 31 + 1, file.indexOf('PK\x01\x02', 0, 'latin1') + 24)
    await expect(openDataFrame(file)).rejects.toThrow('more than 2 GiB of XML')
  })

  it('keys that are data do not add columns without end', async () => {
    await expect(tableOf(lines(100_001, row => `{"k${row}":1}`))).rejects.toThrow('more than 100,000 columns')
  })
})
