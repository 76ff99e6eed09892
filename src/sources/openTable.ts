import type { FileInput } from './bytes/fileInput.js'
import type { LoadModule } from './onDemand.js'
import type { OpenFile, OpenSettings, OpenWatch } from './openFile.js'

/** Opens files as one table on this thread: the worker's, or the caller's where there is no worker. */
export async function openTable(inputs: FileInput[], settings: OpenSettings, loadModule: LoadModule, watch: OpenWatch): Promise<OpenFile> {
  const open = settings.formats ? (await loadModule('anyFormat')).openAnyFormat : (await loadModule('parquet')).openParquet
  return open(inputs, settings, loadModule, watch)
}
