import type { Progress } from '../../../dataframe/contract.js'
import { abortable, throwIfAborted, toError } from '../../../dataframe/errors.js'
import { openBytes, type FileInput } from '../../bytes/fileInput.js'
import { MAX_DOWNLOAD_BYTES } from '../../bytes/httpBody.js'
import type { OpenWatch } from '../../openFile.js'
import { readFooter } from '../format/footer.js'
import { LimitError } from '../limits.js'
import { fileLabel, StoredFile, type Reading } from '../storedFile.js'

/** Enough to hide the round trips, and few enough not to trip a server's rate limit. */
const CONCURRENT_FILES = 8

/** Reads every footer. The first failure ends the others. */
export async function openFiles(inputs: FileInput[], reading: Reading, { signal: callerSignal, onProgress }: OpenWatch): Promise<StoredFile[]> {
  throwIfAborted(callerSignal)
  const controller = new AbortController()
  const { signal } = controller
  const files: StoredFile[] = []
  const downloads = new Map<number, Progress>()
  let refusal: Error | undefined
  let next = 0
  let done = 0

  /** Reports the whole downloads of all the files as one, and holds them to one limit. */
  function onDownload(index: number, progress: Progress): void {
    const all = [...downloads.set(index, progress).values()]
    const sum = (bytesOf: (download: Progress) => number): number => all.reduce((bytes, download) => bytes + bytesOf(download), 0)
    const total = sum(({ done, total = done }) => total)
    onProgress({ task: progress.task, done: sum(({ done }) => done), ...all.every(download => download.total !== undefined) ? { total } : {} })
    if (all.length === 1 || total <= MAX_DOWNLOAD_BYTES) return
    refusal = new LimitError('What has to be downloaded whole, for want of range requests,', MAX_DOWNLOAD_BYTES, 'bytes')
    controller.abort()
  }

  async function open(index: number): Promise<void> {
    const name = { index, path: inputs[index].path }
    try {
      const bytes = await openBytes(inputs[index], { signal, onProgress: progress => { onDownload(index, progress) } })
      files[index] = new StoredFile(name, bytes, await readFooter(bytes, signal), reading)
    } catch (cause) {
      if (refusal) throw refusal
      throw inputs.length === 1 ? cause : new Error(`Could not open ${fileLabel(name)}. ${toError(cause).message}`, { cause })
    }
  }

  async function openInTurn(): Promise<void> {
    while (next < inputs.length && !signal.aborted) {
      await open(next++)
      if (inputs.length > 1) onProgress({ task: 'open', done: ++done, total: inputs.length })
    }
  }

  try {
    await abortable(Promise.all(inputs.slice(0, CONCURRENT_FILES).map(openInTurn)), callerSignal)
    if (refusal) throw refusal
    return files
  } finally {
    controller.abort()
  }
}
