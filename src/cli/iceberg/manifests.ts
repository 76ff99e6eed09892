// icebird decodes the Avro. Its own walk of the manifests fetches past our guards, and rounds the values of partitions.
import { inParallel } from '../../async/inParallel.js'
import type { TableContext } from '../access/access.js'
import { withPeer } from '../optionalPeer.js'
import { parsedFile } from './storage.js'
import type { PartitionField, TableMetadata } from './tableMetadata.js'

/** A data file or a delete file of the current snapshot. */
export interface ListedFile {
  content: 'data' | 'positions' | 'equalities'
  /** As it is written, which is how a delete names it. */
  path: string
  rows: number
  /** A delete applies to older data. */
  sequence: bigint
  specId: number
  /** The values are as Avro stores them. That of a type of fixed length is `UNREAD`. */
  partition: (PartitionField & { value: unknown })[]
  equalityIds: number[]
}

type AvroType = string | AvroType[] | { type: AvroType, size?: number, items?: AvroType, fields?: { name: string, type: AvroType }[] }
type Icebird = Pick<typeof import('icebird'), 'avroMetadata' | 'avroRead'>

interface Manifest { manifest_path: string, manifest_length?: bigint, partition_spec_id?: number, sequence_number?: bigint }
interface Entry {
  status: number
  sequence_number?: bigint
  data_file: { content?: number, file_path: string, file_format: string, partition: object, record_count: bigint, equality_ids?: (number | bigint)[] }
}

export const UNREAD = Symbol('unread')
const CONTENTS = ['data', 'positions', 'equalities'] as const
const DELETED = 2
const CONCURRENT_MANIFESTS = 8
/** Two counts, two bytes of deflate and the marker, with some to spare. */
const EMPTY_BLOCK_BYTES = 32

/** Without logical types, values stay counts. icebird reads no fixed type, so that is passed over as a record of single bytes. */
function plainType(type: AvroType): AvroType {
  if (typeof type === 'string') return type
  if (Array.isArray(type)) return type.map(plainType)
  const { size = 0, fields, items } = type
  if (type.type === 'fixed') return { type: 'record', fields: Array.from({ length: size }, () => ({ name: 'byte', type: 'boolean' })) }
  if (fields) return { type: 'record', fields: fields.map(({ name, type }) => ({ name, type: plainType(type) })) }
  return items ? { type: 'array', items: plainType(items) } : plainType(type.type)
}

function parseAvro({ avroMetadata, avroRead }: Icebird, bytes: Uint8Array): { header: Record<string, unknown>, records: unknown[] } {
  const reader = { view: new DataView(bytes.slice().buffer), offset: 0 }
  const { metadata: header, syncMarker } = avroMetadata(reader)
  const metadata = { 'avro.codec': 'null', ...header, 'avro.schema': plainType(header['avro.schema'] as AvroType) }
  const records = avroRead({ reader, metadata, syncMarker })
  // icebird stops at a block of no records.
  if (reader.offset < bytes.length - EMPTY_BLOCK_BYTES) throw new Error('it has an empty block before its end')
  return { header, records }
}

function listedFile({ sequence_number: sequence, data_file: file }: Entry, manifest: Manifest, specId: number, spec: PartitionField[]): ListedFile {
  const format = file.file_format.toUpperCase()
  if (format === 'PUFFIN') throw new Error('it lists deletion vectors, which are not supported. Compact the table, so that it has none')
  if (format !== 'PARQUET') throw new Error(`it lists a file in ${format}, and only Parquet is supported`)
  const content = CONTENTS.at(file.content ?? 0)
  if (!content) throw new Error(`it lists a file whose kind of content, ${file.content ?? 0}, is not known`)
  const values: unknown[] = Object.values(file.partition).map((value: unknown) => typeof value === 'object' && !ArrayBuffer.isView(value) ? UNREAD : value)
  if (values.length !== spec.length) throw new Error('its partitions do not fit their spec')
  return {
    content,
    path: file.file_path,
    rows: Number(file.record_count),
    sequence: sequence ?? manifest.sequence_number ?? 0n,
    specId,
    partition: spec.map((field, at) => ({ ...field, value: values[at] })),
    equalityIds: file.equality_ids?.map(Number) ?? [],
  }
}

/** The files of the current snapshot, the oldest first. */
export async function listFiles({ snapshot, specs }: TableMetadata, placeOf: (path: string) => string, context: TableContext): Promise<ListedFile[]> {
  const icebird = await withPeer('icebird', 'Reading an Iceberg table', () => import('icebird'))
  if (!snapshot) return []
  const list = snapshot['manifest-list']
  const manifests = list
    ? await parsedFile(placeOf(list), context, bytes => parseAvro(icebird, bytes).records as Manifest[])
    : snapshot.manifests?.map((path): Manifest => ({ manifest_path: path }))
  if (!manifests) throw new Error('Its current snapshot names no manifests.')
  const files: ListedFile[][] = []
  await inParallel(manifests, CONCURRENT_MANIFESTS, context.signal, async (manifest, signal, index) => {
    const place = placeOf(manifest.manifest_path)
    files[index] = await parsedFile(place, { ...context, signal }, bytes => {
      // Cut at the end of a block, it would read as whole.
      if (Number(manifest.manifest_length ?? 0) > bytes.length) throw new Error('it is cut short')
      const { header, records } = parseAvro(icebird, bytes)
      const specId = manifest.partition_spec_id ?? Number(header['partition-spec-id'] ?? 0)
      const spec = specs.get(specId)
      if (!spec) throw new Error(`the table has no partition spec ${specId}`)
      return (records as Entry[]).filter(({ status }) => status !== DELETED).map(entry => listedFile(entry, manifest, specId, spec))
    })
  })
  // A list has the latest manifest first, and version 1 has no sequence numbers to tell by.
  return files.reverse().flat().sort((a, b) => Number(a.sequence - b.sequence))
}
