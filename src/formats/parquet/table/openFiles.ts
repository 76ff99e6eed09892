import { throwIfAborted } from '../../../async/abort.js'
import { toError } from '../../../async/errors.js'
import { inParallel } from '../../../async/inParallel.js'
import type { Progress } from '../../../async/progress.js'
import { openBytes, type FileInput } from '../../../io/fileInput.js'
import { MAX_DOWNLOAD_BYTES } from '../../../io/http/httpBody.js'
import { FinalError } from '../../../io/http/httpRequest.js'
import type { OpenWatch } from '../../../io/readTally.js'
import { readFooter } from '../format/footer.js'
import type { RowGroup } from '../format/structures.js'
import { damaged } from '../refusals.js'
import { fileLabel, StoredFile, type Reading } from '../storedFile.js'

/** Enough to hide the round trips, and few enough not to trip a server's rate limit. */
const CONCURRENT_FILES = 8

/** Reports the whole downloads of all the files as one. Past their common limit it throws, which ends the one that reports. */
function downloadTally(onProgress: OpenWatch['onProgress']): (file: number, progress: Progress) => void {
  const downloads = new Map<number, Progress>()
  return (file, progress) => {
    const all = [...downloads.set(file, progress).values()]
    const done = all.reduce((bytes, { done }) => bytes + done, 0)
    const total = all.reduce((bytes, { done, total = done }) => bytes + total, 0)
    if (all.length > 1 && total > MAX_DOWNLOAD_BYTES) {
      throw new FinalError(`These files cannot be read by ranges, and together they are over the ${MAX_DOWNLOAD_BYTES / 2 ** 30} GiB that is downloaded whole.`)
    }
    onProgress({ task: progress.task, done, ...all.every(download => download.total !== undefined) ? { total } : {} })
  }
}

/** Reads every footer. The first failure ends the others. */
export async function openFiles(inputs: FileInput[], reading: Reading, { signal, onProgress }: OpenWatch): Promise<StoredFile[]> {
  const files: StoredFile[] = []
  const onDownload = downloadTally(onProgress)
  let done = 0
  await inParallel(inputs, CONCURRENT_FILES, signal, async (input, signal, index) => {
    const name = { index, path: input.path }
    try {
      const bytes = await openBytes(input, { signal, onProgress: progress => { onDownload(index, progress) } })
      files[index] = new StoredFile(name, bytes, await readFooter(bytes, signal), reading)
    } catch (cause) {
      throwIfAborted(signal)
      throw inputs.length === 1 ? cause : new Error(`Could not open ${fileLabel(name)}. ${toError(cause).message}`, { cause })
    }
    if (inputs.length > 1) onProgress({ task: 'open', done: ++done, total: inputs.length })
  })
  throwIfAborted(signal)
  return files
}

/** A row group in its place in the table. */
export interface Segment extends RowGroup {
  file: StoredFile
  /** An index into the file's own row groups. */
  group: number
  rowStart: number
  rowEnd: number
}

export function segmentsOf(files: StoredFile[]): Segment[] {
  let rows = 0
  const segments = files.flatMap(file =>
    file.footer.rowGroups.map((stored, group) => ({ ...stored, file, group, rowStart: rows, rowEnd: rows += stored.numRows })))
  if (!Number.isSafeInteger(rows)) throw damaged('its row count is impossible')
  return segments
}
