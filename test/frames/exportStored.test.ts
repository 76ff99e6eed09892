import fc from 'fast-check'
import { arrayDataFrame, exportDataFrame } from 'hightable/dataframe'
import { parquetDataFrame } from 'hightable/parquet'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { expect, it } from 'vitest'

const textOf = (frame, format) => new Response(exportDataFrame(frame, { format })).text()
const texts = fc.array(fc.option(fc.string({ unit: fc.constantFrom(...'a1 ,"\\\t\n=+-@＝é🙂\u007f\u00a0'), maxLength: 3 })), { minLength: 1, maxLength: 60 })

it.each(['PLAIN', 'RLE_DICTIONARY'])('writes text that is stored as %s just as it writes strings', async encoding => {
  await fc.assert(fc.asyncProperty(texts, async data => {
    const frame = await parquetDataFrame(parquetWriteBuffer({ columnData: ['a', 'b'].map(name => ({ name, data, type: 'STRING', encoding })) }))
    const plain = arrayDataFrame(data.map(text => ({ a: text, b: text })))
    for (const format of ['csv', 'tsv', 'jsonl']) expect(await textOf(frame, format)).toBe(await textOf(plain, format))
    frame.close()
  }))
})

it('writes values that are longer than a chunk', async () => {
  const values = ['x', 'é'.repeat(600_000), `${'a'.repeat(100)}🙂`, 'b'.repeat(600_000), 'y']
  expect(await textOf(arrayDataFrame(values.map(v => ({ v }))), 'csv') === `v\n${values.join('\n')}\n`).toBe(true)
})
