import type { OpenFile, OpenSettings } from '../formats/openFile.js'
import type { FileInput } from '../io/fileInput.js'
import { ReadTally, type OpenWatch } from '../io/readTally.js'
import type { LoadOnDemand } from './onDemand.js'

function knownSize(input: FileInput): number {
  return input.kind === 'blob' ? input.blob.size : input.kind === 'bytes' ? input.bytes.byteLength : 0
}

/** Opens files as one table on this thread: the worker's, or the caller's where there is no worker. */
export async function openTable(inputs: FileInput[], settings: OpenSettings, loadModule: LoadOnDemand, watch: OpenWatch): Promise<OpenFile> {
  const open = settings.formats ? (await loadModule('anyFormat')).openAnyFormat : (await loadModule('parquet')).openParquet
  const total = { fileBytes: 0, bytesRead: 0 }
  const tallied = inputs.map(input => ({ ...input, tally: new ReadTally(total, () => watch.onRead?.({ ...total }), knownSize(input)) }))
  return open(tallied, settings, loadModule, watch)
}
