import type { Progress } from '../async/progress.js'
import { lastAtMost } from '../columns/lastAtMost.js'
import type { ByteSource } from './byteSource.js'

export interface ReadStats {
  /** The size of the files as they are stored. That of a URL counts from when it is opened. */
  fileBytes: number
  /** How many of those bytes have been read. One that is read again counts once. */
  bytesRead: number
}

/** How the caller follows an opening. `signal` ends with the opening, and the listeners outlive it. */
export interface OpenWatch {
  signal: AbortSignal | undefined
  onProgress: (progress: Progress) => void
  /** Hears of a read before its result is given. */
  onRead?: (stats: ReadStats) => void
}

/** Counts the distinct bytes that are read of one file, into the `total` of all the files. */
export class ReadTally {
  /** The stretches that were read: ascending, and no two touching. The first begins at 0, and may be empty. */
  private readonly starts = [0]
  private readonly ends = [0]
  private size = 0
  private isOpen = false

  constructor(private readonly total: ReadStats, private readonly onChange: () => void, knownSize: number) {
    this.resize(knownSize)
  }

  /** A server that ignores ranges sends the whole file, however little of it is wanted. */
  onProgress({ task, done }: Progress): void {
    if (task !== 'download') return
    if (!this.isOpen) this.resize(Math.max(this.size, done))
    this.add(0, Math.min(done, this.size))
  }

  counted(source: ByteSource): ByteSource {
    this.isOpen = true
    this.resize(source.byteLength)
    this.onChange()
    return {
      byteLength: source.byteLength,
      read: async (start, end, signal) => {
        const bytes = await source.read(start, end, signal)
        this.add(start, end)
        return bytes
      },
    }
  }

  private resize(size: number): void {
    this.total.fileBytes += size - this.size
    this.size = size
    // A download that failed may have been of a longer file.
    const excess = Math.max(0, this.ends[0] - size)
    this.ends[0] -= excess
    this.total.bytesRead -= excess
  }

  private add(start: number, end: number): void {
    const { starts, ends } = this
    if (end <= start) return
    const before = lastAtMost(starts, start)
    const first = ends[before] < start ? before + 1 : before
    const count = lastAtMost(starts, end) + 1 - first
    const from = count > 0 ? Math.min(start, starts[first]) : start
    const to = count > 0 ? Math.max(end, ends[first + count - 1]) : end
    const oldStarts = starts.splice(first, count, from)
    const added = ends.splice(first, count, to).reduce((bytes, oldEnd, index) => bytes - oldEnd + oldStarts[index], to - from)
    this.total.bytesRead += added
    if (added > 0) this.onChange()
  }
}
