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
  let downloadedBytes = 0
  let next = 0
  let done = 0

  async function open(index: number): Promise<void> {
    const name = { index, path: inputs[index].path }
    try {
      const bytes = await openBytes(inputs[index], { signal, onProgress })
      downloadedBytes += bytes.downloadedBytes ?? 0
      if (downloadedBytes > MAX_DOWNLOAD_BYTES) throw new LimitError('What has to be downloaded whole, for want of range requests,', MAX_DOWNLOAD_BYTES, 'bytes')
      files[index] = new StoredFile(name, bytes, await readFooter(bytes, signal), reading)
    } catch (cause) {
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
    return files
  } finally {
    controller.abort()
  }
}
