import { abortable } from '../async/abort.js'
import { nextTask } from '../async/pause.js'
import { SharedWork } from '../async/sharedWork.js'
import type { ByteSource } from './byteSource.js'

/** A gap this small costs less than the headers of another request. */
const MAX_GAP_BYTES = 1024
/** A longer read goes alone: each part of a merged one is copied to be cached, which costs more than a request. */
const MAX_PART_BYTES = 256 * 1024
const MAX_MERGED_BYTES = 2 * 2 ** 20

interface Read {
  start: number
  end: number
  signal: AbortSignal | undefined
  resolve(bytes: Promise<Uint8Array>): void
}
interface Span { start: number, end: number, reads: Read[] }

function spansOf(reads: Read[]): Span[] {
  const spans: Span[] = []
  for (const read of reads.sort((a, b) => a.start - b.start)) {
    const span = spans.at(-1)
    if (span && read.start <= span.end + MAX_GAP_BYTES && read.end - span.start <= MAX_MERGED_BYTES) {
      span.end = Math.max(span.end, read.end)
      span.reads.push(read)
    } else {
      spans.push({ start: read.start, end: read.end, reads: [read] })
    }
  }
  return spans
}

/** Makes one read of the neighbouring ranges that are asked for in the same task. */
export function mergeReads(source: ByteSource): ByteSource {
  let queued: Read[] = []

  function flush(): void {
    const spans = spansOf(queued.filter(({ signal }) => !signal?.aborted))
    queued = []
    for (const span of spans) {
      const work = new SharedWork(signal => source.read(span.start, span.end, signal))
      for (const read of span.reads) {
        read.resolve(work.wait(read.signal).then(bytes => bytes.subarray(read.start - span.start, read.end - span.start)))
      }
    }
  }

  return {
    byteLength: source.byteLength,
    read(start, end, signal) {
      if (end - start > MAX_PART_BYTES) return source.read(start, end, signal)
      return abortable(new Promise(resolve => {
        if (queued.push({ start, end, signal, resolve }) === 1) void nextTask().then(flush)
      }), signal)
    },
  }
}
