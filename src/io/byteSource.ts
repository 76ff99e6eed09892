import { abortable } from '../async/abort.js'
import { toError } from '../async/errors.js'

/** A file that can be read in parts. */
export interface ByteSource {
  byteLength: number
  /** Resolves to exactly the bytes from `start` up to `end`. They may be a view: do not change or transfer them. */
  read(start: number, end: number, signal?: AbortSignal): Promise<Uint8Array>
}

/** hyparquet's interface to a file. */
export interface AsyncBuffer {
  byteLength: number
  slice(start: number, end?: number): ArrayBuffer | Promise<ArrayBuffer>
}

function checkLength(bytes: Uint8Array, start: number, end: number): Uint8Array {
  if (bytes.length === end - start) return bytes
  throw new Error(`Reading ${end - start} bytes at offset ${start} gave ${bytes.length}.`)
}

export function blobSource(blob: Blob): ByteSource {
  return {
    byteLength: blob.size,
    async read(start, end, signal) {
      const reading = blob.slice(start, end).arrayBuffer().catch((cause: unknown) => {
        throw new Error(`The file cannot be read. It may have changed or moved since it was opened. ${toError(cause).message}`, { cause })
      })
      return checkLength(new Uint8Array(await abortable(reading, signal)), start, end)
    },
  }
}

/** An ArrayBuffer is an AsyncBuffer too. */
export function bufferSource(buffer: AsyncBuffer | Uint8Array): ByteSource {
  return {
    byteLength: buffer.byteLength,
    async read(start, end, signal) {
      // Node's Buffer is a Uint8Array whose slice() does not copy, so hand on a plain one.
      const bytes = ArrayBuffer.isView(buffer)
        ? new Uint8Array(buffer.buffer, buffer.byteOffset, buffer.byteLength).subarray(start, end)
        : new Uint8Array(await abortable(Promise.resolve(buffer.slice(start, end)), signal))
      return checkLength(bytes, start, end)
    },
  }
}

/** One part is given as it is. */
export function concatBytes(parts: Uint8Array[], allocate = (length: number): Uint8Array => new Uint8Array(length)): Uint8Array {
  if (parts.length === 1) return parts[0]
  const whole = allocate(parts.reduce((length, part) => length + part.length, 0))
  let offset = 0
  for (const part of parts) {
    whole.set(part, offset)
    offset += part.length
  }
  return whole
}

/** Bytes whose length may be unknown until their end is read, such as those inside a gzip file. */
export interface ByteStream {
  /** Resolves to fewer bytes than asked for only at the end. They may be a view: do not change or transfer them. */
  read(start: number, end: number, signal: AbortSignal | undefined): Promise<Uint8Array>
  /** About what share of the file lies before `offset`, from 0 to 1. */
  shareBefore(offset: number): number
}

export function plainStream(source: ByteSource): ByteStream {
  const { byteLength } = source
  return {
    read: async (start, end, signal) => start < byteLength ? source.read(start, Math.min(end, byteLength), signal) : new Uint8Array(),
    shareBefore: offset => offset < byteLength ? offset / byteLength : 1,
  }
}
