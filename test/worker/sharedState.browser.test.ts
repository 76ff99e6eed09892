import { findCell } from 'hightable/dataframe'
import { openDataFrame } from 'hightable/files'
import { parquetDataFrame } from 'hightable/parquet'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { expect, it, onTestFinished, vi } from 'vitest'

const ROWS = 100_000
const WIDTH = 80

/** Runs before the worker's own script. Spares are held weakly, so it keeps the collector from deciding the count. */
function countBuffers(name) {
  const channel = new BroadcastChannel(name)
  const made = []
  channel.onmessage = () => channel.postMessage(made.reduce((bytes, buffer) => bytes + buffer.byteLength, 0))
  globalThis.ArrayBuffer = new Proxy(ArrayBuffer, { construct: (Real, [length]) => made[made.push(new Real(length)) - 1] })
}

/** The bytes of the buffers that the worker of `open` makes to borrow from, in a pass over one column. */
async function bytesMade(open, file) {
  const Real = Worker
  vi.stubGlobal('Worker', function (url, options) {
    const script = `(${countBuffers})(${JSON.stringify(open.name)}); importScripts(${JSON.stringify(url)})`
    return new Real(URL.createObjectURL(new Blob([script], { type: 'text/javascript' })), options)
  })
  const frame = await open(file).finally(vi.unstubAllGlobals)
  const channel = new BroadcastChannel(open.name)
  onTestFinished(() => {
    frame.close()
    channel.close()
  })
  expect(await findCell(frame, { text: `#${ROWS - 1}` })).toEqual({ row: ROWS - 1, column: 'text' })
  return new Promise(resolve => {
    channel.onmessage = ({ data }) => resolve(data)
    channel.postMessage('count')
  })
}

it('reuses spare buffers, also where the reader reaches the worker as a script of its own', async () => {
  const data = Array.from({ length: ROWS }, (_, index) => `#${index}`.padEnd(WIDTH))
  const file = new Blob([parquetWriteBuffer({ columnData: [{ name: 'text', data, type: 'STRING', encoding: 'PLAIN' }], rowGroupSize: 4000 })])
  for (const open of [parquetDataFrame, openDataFrame]) {
    const bytes = await bytesMade(open, file)
    expect(bytes).toBeGreaterThan(0)
    expect(bytes, open.name).toBeLessThan(ROWS * WIDTH / 2)
  }
})
