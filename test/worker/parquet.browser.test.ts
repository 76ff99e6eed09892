import { parquetDataFrame } from 'hightable/parquet'
import { parquetWriteBuffer } from 'hyparquet-writer'
import { expect, it, onTestFinished, vi } from 'vitest'
import { readRows } from '../support/readRows.ts'

const file = () => parquetWriteBuffer({ columnData: [{ name: 'id', data: [1n, null] }, { name: 'text', data: ['a', 'b'] }] })
const rows = [[1n, 'a'], [null, 'b']]
const scriptWorker = text => new Worker(URL.createObjectURL(new Blob([text], { type: 'text/javascript' })))

it.each([
  ['a Blob', buffer => new Blob([buffer])],
  ['an ArrayBuffer', buffer => buffer],
  ['a blob: URL', buffer => URL.createObjectURL(new Blob([buffer]))],
  ['an AsyncBuffer', buffer => ({ byteLength: buffer.byteLength, slice: async (start, end) => buffer.slice(start, end) })],
])('decodes %s in a worker, which close() ends', async (_, wrap) => {
  const terminate = vi.spyOn(Worker.prototype, 'terminate')
  const buffer = file()
  const frame = await parquetDataFrame(wrap(buffer))
  expect(await readRows(frame)).toEqual(rows)
  expect(buffer.byteLength).toBeGreaterThan(0)
  expect(terminate).not.toHaveBeenCalled()
  frame.close()
  expect([terminate.mock.calls.length, frame.cacheStats().bytes]).toEqual([1, 0])
})

it('starts no worker when told not to', async () => {
  const post = vi.spyOn(Worker.prototype, 'postMessage')
  expect(await readRows(await parquetDataFrame(file(), { worker: false }))).toEqual(rows)
  expect(post).not.toHaveBeenCalled()
})

it('ends the worker when the file does not open', async () => {
  const terminate = vi.spyOn(Worker.prototype, 'terminate')
  await expect(parquetDataFrame(new Blob(['a,b']))).rejects.toThrow('not a Parquet file')
  expect(terminate).toHaveBeenCalledOnce()
})

it('names a supplied worker that does not start', async () => {
  const worker = () => {
    const started = scriptWorker('throw new Error("no good")')
    started.onerror = event => event.preventDefault()
    return started
  }
  await expect(parquetDataFrame(file(), { worker })).rejects.toThrow(/did not start.*no good/)
})

it('rejects its fetches when the worker dies', async () => {
  const post = vi.spyOn(Worker.prototype, 'postMessage')
  const frame = await parquetDataFrame(file())
  const fetching = frame.fetch({ rowStart: 0, rowEnd: 2 })
  post.mock.contexts[0].dispatchEvent(new ErrorEvent('error', { message: 'out of memory' }))
  await expect(fetching).rejects.toThrow('The worker that reads the file stopped: out of memory')
})

it('rejects pending and later fetches when the worker is ended with no event', async () => {
  const post = vi.spyOn(Worker.prototype, 'postMessage')
  const frame = await parquetDataFrame(file())
  await expect.poll(async () => (await navigator.locks.query()).pending.length).toBeGreaterThan(0)
  post.mock.contexts[0].terminate()
  await expect(frame.fetch({ rowStart: 0, rowEnd: 2 })).rejects.toThrow('The worker that reads the file stopped: it was ended from outside')
  await expect(frame.fetch({ rowStart: 0, rowEnd: 1 })).rejects.toThrow('The worker that reads the file stopped')
})

it('gives up on a worker that never answers', async () => {
  vi.useFakeTimers({ toFake: ['setInterval', 'clearInterval'] })
  onTestFinished(() => vi.useRealTimers())
  const opening = parquetDataFrame(file(), { worker: () => scriptWorker('') })
  vi.advanceTimersByTime(70_000)
  await expect(opening).rejects.toThrow('The worker did not start: it does not answer')
})

it('brings metadata and progress from the worker', async () => {
  const onProgress = vi.fn()
  const buffer = file()
  const frame = await parquetDataFrame([new File([buffer], 'x.parquet')])
  expect(frame.metadata.files).toMatchObject([{ path: 'x.parquet', bytes: buffer.byteLength }])
  expect(await frame.columnChunks('text')).toMatchObject([{ codec: 'SNAPPY' }])
  await parquetDataFrame(`data:;base64,${btoa(String.fromCharCode(...new Uint8Array(buffer)))}`, { onProgress })
  expect(onProgress).toHaveBeenLastCalledWith(expect.objectContaining({ task: 'download', done: buffer.byteLength }))
})

it('leaves no worker alive after close()', async () => {
  const heldLocks = async () => (await navigator.locks.query()).held.map(({ name }) => name)
  const others = await heldLocks()
  const ownLocks = async () => (await heldLocks()).filter(name => !others.includes(name))
  const frame = await parquetDataFrame(file())
  await expect.poll(ownLocks).toHaveLength(1)
  frame.close()
  await expect.poll(ownLocks).toEqual([])
  await expect(frame.fetch({ rowStart: 0, rowEnd: 1 })).rejects.toThrow('closed')
})
