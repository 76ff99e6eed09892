import fc from 'fast-check'
import { gzipSync } from 'node:zlib'
import { expect, it } from 'vitest'
import { lines, tableOf, warningsLike } from './tables.ts'

const RECORDS = [{ id: 1, name: 'Zoë "}]', tags: ['a', { b: 1.5 }] }, { id: 2, name: '', ok: true }, { name: null, id: 3 }]
const TABLE = {
  header: ['id', 'name', 'tags', 'ok'],
  types: ['integer 32', 'string', 'json', 'boolean'],
  rows: [[1, 'Zoë "}]', ['a', { b: 1.5 }], null], [2, '', null, true], [3, null, null, null]],
}
const LINES = lines(3, index => JSON.stringify(RECORDS[index]))
const ARRAY = JSON.stringify(RECORDS, null, 2)

it.each([
  ['JSON Lines', LINES],
  ['JSON Lines with Windows line ends and blank lines', `\ufeff${LINES.replaceAll('\n', '\r\n \r\n')}`],
  ['JSON Lines with old Mac line ends', LINES.replaceAll('\n', '\r')],
  ['JSON Lines with a comma after each', LINES.replaceAll('\n', ',\n')],
  ['JSON Lines with a comment and a fence', `\`\`\`jsonl\n// exported today\n${LINES}\`\`\`\n`],
  ['gzipped JSON Lines', gzipSync(LINES)],
  ['an array', ARRAY],
  ['an array on one line', JSON.stringify(RECORDS)],
  ['an array with a record in each line', `[${LINES.trim().replaceAll('\n', ',\n')}]`],
  ['an array in UTF-16', Buffer.from(`\ufeff${ARRAY}`, 'utf16le')],
  ['an array in windows-1252', Buffer.from(ARRAY, 'latin1'), /windows-1252/],
  ['an array with comments and last commas', `// it's "new"\n${ARRAY.replace('"id": 3', '"id": 3, // ] "').replace(/\n]$/, ', /* } */\n]')}`],
  ['pages of an array, one after another', JSON.stringify(RECORDS.slice(0, 2)) + JSON.stringify(RECORDS.slice(2))],
  ['indented objects, one after another', RECORDS.map(record => JSON.stringify(record, null, 2)).join('\n')],
  ['objects with nothing between them', LINES.replaceAll('\n', '')],
  ['the answer of an API', `{"page":1,"result":{"links":[{}],"items":${ARRAY}},"more":false}`, /\["result","items"\].*recordsPath/],
  ['an array that is cut short', `${ARRAY.slice(0, -2)},\n{"id": 4, "na`, /cut short.*line \d+/],
])('reads %s', async (_, content, ...warnings) => {
  expect(await tableOf(content)).toEqual({ ...TABLE, warnings: warningsLike(...warnings) })
})

it.each([
  ['[]', [], []],
  ['{"a":1,"b":[2]}', ['a', 'b'], [[1, [2]]]],
  ['[1, 2.5, null]', ['value'], [[1], [2.5], [null]]],
  ['[[1,"a"],[2]]', ['column_1', 'column_2'], [[1, 'a'], [2, null]]],
  ['[1,"a"]\n[2,"b"]\n', ['column_1', 'column_2'], [[1, 'a'], [2, 'b']]],
  ['[{"name":"a","2024":1,"__proto__":2,"":3}]', ['name', '2024', '__proto__', ''], [['a', 1, 2, 3]]],
  ['[{"a":"00123"},{"a":"2024-01-01"},{"a":"\\ud800"},{"a":"\\u00001"}]', ['a'], [['00123'], ['2024-01-01'], ['\ud800'], ['\x001']]],
  ['[{"a":NaN,"b":[-Infinity,"NaN","\\u00001"]},{"a":1}]', ['a', 'b'], [[NaN, [-Infinity, 'NaN', '\x001']], [1, null]]],
  ['[{"a":9007199254740993,"b":{"c":[-9007199254740993]}},{"a":1}]', ['a', 'b'], [[9007199254740993n, { c: [-9007199254740993n] }], [1n, null]]],
  ['[{"a":"9007199254740993","b":1e20,"c":0.1000000000000000000001}]', ['a', 'b', 'c'], [['9007199254740993', 1e20, '0.1000000000000000000001']]],
  ['[{"a":1},{"a":9007199254740993},{"a":"1"}]', ['a'], [[1], [9007199254740993n], ['1']], /no one type.*row 3 has "1"/],
  ['{"a":1}\n{"a":2\n{"a":3}\n', ['a', '_unparsed'], [[1, null], [null, '{"a":2'], [3, null]], /not valid JSON.*line 2/],
  ['{"a":1\n{"a":2}\n', ['_unparsed', 'a'], [['{"a":1', null], [null, 2]], /line 1/],
])('reads %j', async (content, header, rows, ...warnings) => {
  expect(await tableOf(content)).toMatchObject({ header, rows, warnings: warningsLike(...warnings) })
})

it.each([
  [{ recordsPath: ['b'] }, [[3]]],
  [{ recordsPath: [] }, [[[{ x: 1 }, { x: 2 }], [3]]]],
  [{ format: 'jsonl' }, [[[{ x: 1 }, { x: 2 }], [3]]]],
])('takes the option %j', async (options, rows) => {
  expect(await tableOf('{"a":[{"x":1},{"x":2}],"b":[3]}', options)).toMatchObject({ rows, warnings: [] })
})

it.each([
  ['[{"a":1},\n{"a":x}]', /value in line 2.*cannot be read/],
  ['[{"a":1}]\nmore', /"more" follows/],
  ['{"a":', /cut short/],
  ['{\'a\': 1}', /line 1.*cannot be read/],
  [`[${'['.repeat(100_000)}${']'.repeat(100_000)}]`, /256 levels/],
  ['{"a":[]}', /no array at the recordsPath \["b"\]/, { recordsPath: ['b'] }],
])('refuses what is not JSON (%#)', async (content, message, options) => {
  await expect(tableOf(content, options)).rejects.toThrow(message)
})

it('gets past a long line that is cut inside a string, or is full of comments that never close', async () => {
  const cut = [`{"a":"${'\\"x'.repeat(300_000)}`, `{"a":${'/* '.repeat(300_000)}`]
  const { rows } = await tableOf(`{"a":1}\n${cut.join('\n')}\n{"a":2}\n`)
  expect(rows.map(([a, unparsed]) => a ?? unparsed.length)).toEqual([1, cut[0].length, cut[1].length, 2])
  await expect(tableOf(`[${cut[1]}`)).rejects.toThrow('cut short')
})

it('reads back any values, wherever the file is cut into segments', async () => {
  const forms = [
    records => JSON.stringify(records),
    records => JSON.stringify({ records, after: [{}] }, null, 1),
    records => records.map(record => JSON.stringify(record)).join('\r\n'),
    records => records.map(record => JSON.stringify(record, null, 1)).join(''),
  ]
  const values = fc.array(fc.jsonValue({ stringUnit: 'binary', maxDepth: 2 }), { minLength: 3 })
  await fc.assert(fc.asyncProperty(values, fc.constantFrom(...forms), fc.nat(80), async (cells, form, shift) => {
    const { rows } = await tableOf(form(['x'.repeat(2 ** 18 - shift), {}, ...cells].map(value => ({ value }))), { maxCacheBytes: 0 })
    expect(JSON.stringify(rows.slice(2), (_, value) => typeof value === 'bigint' ? Number(value) : value)).toBe(JSON.stringify(cells.map(cell => [cell])))
  }), { numRuns: 60 })
})
