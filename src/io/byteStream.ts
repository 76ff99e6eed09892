import type { ByteSource } from './byteSource.js'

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
