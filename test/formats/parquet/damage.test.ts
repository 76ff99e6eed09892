import fc from 'fast-check'
import { formatValue } from 'hightable/dataframe'
import { parquetDataFrame } from 'hightable/parquet'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { readFileSync } from 'node:fs'
import { describe, expect, it } from 'vitest'
import { duckFile, EVERY_TYPE } from '../../support/files.ts'
import { boundsOf } from './boundsOf.ts'
import { editFooter, footerStart } from './craft.ts'

/** Set DAMAGE_RUNS for a longer search. */
const numRuns = Number(process.env.DAMAGE_RUNS ?? 40)
const ROWS = 60
/** No file here holds 100 kB, so this much can only come from a size that was believed. */
const MAX_GROWTH_BYTES = 200e6
const CLEAR_ERROR = /The file is damaged: |is not a Parquet file|Parquet file is cut short|not supported|over the limit|in another file/

const query = `SELECT *, {n: id, list: [word]}::VARIANT AS variant, ('LINESTRING (1 2, 3 ' || id || ')')::GEOMETRY AS shape FROM (${EVERY_TYPE}) LIMIT ${ROWS}`
const fromDuckDb = options => async () => new Uint8Array(readFileSync(await duckFile(query, options)))

function withSmallPages() {
  const numbers = Array.from({ length: ROWS }, (_, row) => row % 7 ? row * row : null)
  const texts = numbers.map(number => number && `text ${number}`)
  const columnData = [
    ...['PLAIN', 'RLE_DICTIONARY', 'DELTA_BINARY_PACKED', 'BYTE_STREAM_SPLIT'].map(encoding => ({ data: numbers, type: 'INT32', encoding })),
    ...['PLAIN', 'DELTA_BYTE_ARRAY', 'DELTA_LENGTH_BYTE_ARRAY'].map(encoding => ({ data: texts, type: 'STRING', encoding })),
    { data: numbers.map(number => number && number % 3 === 0), type: 'BOOLEAN', encoding: 'RLE' },
  ].map((column, index) => ({ name: `c${index}`, columnIndex: true, ...column }))
  return new Uint8Array(parquetWriteBuffer({ columnData, codec: 'UNCOMPRESSED', pageSize: 60, rowGroupSize: 40 }))
}

/** Does all that a user can with a file, and gives the messages of the errors. */
async function errorsOf(file) {
  const frame = await parquetDataFrame(file).catch(error => error)
  if (frame instanceof Error) return [frame.message]
  const messages = []
  const rowEnd = Math.min(frame.numRows, ROWS)
  await Promise.all(frame.header.map(async column => {
    try {
      await frame.columnChunks(column)
      await frame.fetch({ rowStart: 0, rowEnd, columns: [column] })
    } catch (error) {
      messages.push(error.message)
      return
    }
    for (let row = 0; row < rowEnd; row++) formatValue(frame.getCell({ row, column }).value, frame.columnTypes[column])
  }))
  if (frame.header.length > 0) await boundsOf(file, frame.header[0], 'page')
  frame.close()
  return messages
}

async function expectDataOrClearError(file) {
  const before = process.memoryUsage()
  const messages = await errorsOf(file)
  const after = process.memoryUsage()
  expect(messages.filter(message => !CLEAR_ERROR.test(message))).toEqual([])
  expect(after.arrayBuffers + after.heapUsed - before.arrayBuffers - before.heapUsed).toBeLessThan(MAX_GROWTH_BYTES)
}

/** Each number in a decoded footer, as its holder and its key. */
function numbersIn(holder) {
  return Object.entries(holder).flatMap(([key, value]) => {
    if (typeof value === 'number' || typeof value === 'bigint') return [[holder, key]]
    return typeof value === 'object' && !(value instanceof Uint8Array) ? numbersIn(value) : []
  })
}

const place = fc.noBias(fc.nat())
const garbage = fc.oneof(fc.uint8Array({ minLength: 1, maxLength: 6 }), fc.constantFrom([0], [0xff], [0xfe, 0xff, 0xff, 0xff, 0x03], [0xff, 0xff, 0xff, 0x7f]))

function overwritten(file, start, end, edits) {
  const copy = file.slice()
  for (const [at, bytes] of edits) copy.set(bytes.slice(0, end - start - at % (end - start)), start + at % (end - start))
  return copy
}

const check = (input, damage) => fc.assert(fc.asyncProperty(input, value => expectDataOrClearError(damage(value))), { numRuns, endOnFailure: true })
const edits = maxLength => fc.array(fc.tuple(place, garbage), { minLength: 1, maxLength, size: 'max' })

it.each(['snappy', 'zstd', 'gzip', 'brotli', 'lz4'])('damaged %s gives data or a clear error', async codec => {
  const file = new Uint8Array(readFileSync(await duckFile('SELECT i % 9, i / 7, md5(i::TEXT) FROM range(300) t(i)', `COMPRESSION ${codec}`)))
  await check(edits(6), edits => overwritten(file, 4, footerStart(file), edits))
})

describe.each([
  ['every type', fromDuckDb('COMPRESSION uncompressed')],
  ['every type in the newer encodings', fromDuckDb('COMPRESSION uncompressed, PARQUET_VERSION v2')],
  ['small indexed pages', withSmallPages],
])('a file of %s', (_, make) => {
  it('has no error while it is whole', async () => {
    expect(await errorsOf(await make())).toEqual([])
  })

  it('gives data or a clear error with damaged pages', async () => {
    const file = await make()
    await check(edits(40), edits => overwritten(file, 4, footerStart(file), edits))
  })

  it('gives data or a clear error with a damaged footer', async () => {
    const file = await make()
    await check(edits(2), edits => overwritten(file, footerStart(file), file.length, edits))
  })

  it('gives data or a clear error with wrong numbers in its footer', async () => {
    const file = await make()
    const wrong = fc.tuple(place, fc.constantFrom(-1, 0, 1, 2, 5, 7, 61, 1000, 2 ** 28, 2 ** 31 - 1))
    await check(fc.array(wrong, { minLength: 1, maxLength: 8 }), changes => editFooter(file, footer => {
      const numbers = numbersIn(footer)
      for (const [at, value] of changes) {
        const [holder, key] = numbers[at % numbers.length]
        holder[key] = typeof holder[key] === 'bigint' ? BigInt(value) : value
      }
    }))
  })

  it('gives data or a clear error with a part cut out', async () => {
    const file = await make()
    await check(fc.tuple(place, fc.option(fc.nat(300), { freq: 3 })), ([at, length]) =>
      Buffer.concat([file.subarray(0, at % file.length), file.subarray(at % file.length + (length ?? file.length))]))
  })
})
