import type { FileInput } from './bytes/fileInput.js'
import { ReadTally } from './bytes/readTally.js'
import type { LoadModule } from './onDemand.js'
import type { OpenFile, OpenSettings, OpenWatch } from './openFile.js'

function knownSize(input: FileInput): number {
  return input.kind === 'blob' ? input.blob.size : input.kind === 'bytes' ? input.bytes.byteLength : 0
}

/** Opens files as one table on this thread: the worker's, or the caller's where there is no worker. */
export async function openTable(inputs: FileInput[], settings: OpenSettings, loadModule: LoadModule, watch: OpenWatch): Promise<OpenFile> {
  const open = settings.formats ? (await loadModule('anyFormat')).openAnyFormat : (await loadModule('parquet')).openParquet
  const total = { fileBytes: 0, bytesRead: 0 }
  const tallied = inputs.map(input => ({ ...input, tally: new ReadTally(total, () => watch.onRead?.({ ...total }), knownSize(input)) }))
  return open(tallied, settings, loadModule, watch)
}
