import { plainStream, type ByteSource, type ByteStream } from '../io/byteSource.js'
import type { CodecModules, LoadModule } from '../io/codecs/loadCodec.js'
import { openBytes, type FileInput } from '../io/fileInput.js'
import type { OpenWatch } from '../io/readTally.js'
import { detectFormat, HEAD_BYTES, isGzip } from './detectFormat.js'
import type { FileFormat, FormatOptions } from './formatOptions.js'
import type { OpenFile, OpenSettings } from './openFile.js'
import { joinReaders, withFileName } from './records/joinReaders.js'
import type { RecordReader } from './records/recordReader.js'
import { recordTable } from './records/recordTable.js'
import { markedEncoding } from './text/encoding.js'
import { TextFile } from './text/textFile.js'

export interface ReaderModules extends CodecModules {
  arrow: typeof import('./arrow/openArrow.js')
  csv: typeof import('./csv/csvReader.js')
  gunzip: typeof import('../io/gunzipStream.js')
  json: typeof import('./json/jsonReader.js')
  parquet: typeof import('./parquet/openParquet.js')
  xlsx: typeof import('./xlsx/xlsxReader.js')
}

type LoadReader = LoadModule<ReaderModules>

/** A file whose format is known, with any gzip undone. */
interface Content {
  format: FileFormat
  head: Uint8Array
  stream: ByteStream
  /** For a format that is not read from start to end. */
  whole(signal: AbortSignal | undefined): Promise<ByteSource>
}

async function openContent(input: FileInput, options: FormatOptions, loadModule: LoadReader, watch: OpenWatch): Promise<Content> {
  const source = await openBytes(input, watch)
  const plain = plainStream(source)
  let head = await plain.read(0, HEAD_BYTES, watch.signal)
  const inflated = isGzip(head) ? new (await loadModule('gunzip')).GunzipStream(source) : undefined
  if (inflated) head = await inflated.read(0, HEAD_BYTES, watch.signal)
  const format = options.format ?? detectFormat(head, options.encoding)
  return { format, head, stream: inflated ?? plain, whole: async signal => inflated?.whole(signal) ?? source }
}

async function openRecords(content: Content, options: FormatOptions, loadModule: LoadReader, signal: AbortSignal | undefined): Promise<RecordReader> {
  const { format, head, stream } = content
  const text = (): TextFile => new TextFile(stream, markedEncoding(head, options.encoding))
  switch (format) {
    case 'csv': return (await loadModule('csv')).csvReader(text(), options, signal)
    case 'json': case 'jsonl': return (await loadModule('json')).jsonReader(text(), options, signal)
    case 'xlsx': return (await loadModule('xlsx')).xlsxReader(await content.whole(signal), options, signal)
    default: throw new Error(`It is ${format === 'arrow' ? 'Arrow' : 'Parquet'}, which makes one table only with files of that format.`)
  }
}

/** Opens files as one table, by the format that the first one turns out to have. */
export async function openAnyFormat(inputs: FileInput[], settings: OpenSettings, loadModule: LoadReader, watch: OpenWatch): Promise<OpenFile> {
  const { formats: options = {}, maxCacheBytes } = settings
  const names = inputs.map(({ path }, index) => path ?? `File ${index + 1}`)
  const named = <Result>(index: number, work: Promise<Result>): Promise<Result> => inputs.length > 1 ? withFileName(names[index], work) : work
  const first = await named(0, openContent(inputs[0], options, loadModule, watch))
  const contentAt = async (index: number, signal: AbortSignal | undefined): Promise<Content> =>
    index === 0 ? first : openContent(inputs[index], options, loadModule, { ...watch, signal })
  const { format } = first

  if (format === 'parquet' || format === 'arrow') {
    const opened: FileInput[] = [{ kind: 'bytes', bytes: await first.whole(watch.signal), path: inputs[0].path }, ...inputs.slice(1)]
    const open = format === 'parquet' ? (await loadModule('parquet')).openParquet : (await loadModule('arrow')).openArrow
    const file = await open(opened, settings, loadModule, watch)
    return Object.assign(file, { schema: { warnings: [], ...file.schema, complete: true }, metadata: { ...file.metadata, format } })
  }

  const files = names.map((name, index) => ({
    name,
    open: async (signal: AbortSignal | undefined) => openRecords(await contentAt(index, signal), options, loadModule, signal),
  }))
  const reader = files.length > 1 ? joinReaders(files) : await files[0].open(watch.signal)
  const table = await recordTable(reader, options, maxCacheBytes, watch)
  return Object.assign(table, { metadata: { format, ...reader.metadata } })
}
