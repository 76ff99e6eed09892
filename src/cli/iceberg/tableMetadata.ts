import { gunzipSync } from 'node:zlib'
import { isGzip } from '../../formats/detectFormat.js'
import { parseJson } from '../../values/parseJson.js'
import type { IcebergField } from './icebergTypes.js'
import { MAX_WHOLE_BYTES } from './storage.js'

export interface PartitionField { transform: string, 'source-id'?: number }
/** Gives ids to the columns of files that have none, such as those of a Hive table that was taken over. */
export interface NameMapping { names: string[], 'field-id'?: number, fields?: NameMapping[] }
interface Schema { 'schema-id'?: number, fields: IcebergField[] }
interface Snapshot { 'snapshot-id': number | bigint, 'manifest-list'?: string, manifests?: string[] }

/** As it is stored. The singular members are those of version 1. */
interface Stored {
  'format-version'?: number
  location?: string
  schema?: Schema
  schemas?: Schema[]
  'current-schema-id'?: number
  'partition-spec'?: PartitionField[]
  'partition-specs'?: { 'spec-id': number, fields: PartitionField[] }[]
  'current-snapshot-id'?: number | bigint | null
  snapshots?: Snapshot[]
  properties?: Partial<Record<string, string>>
}

export interface TableMetadata {
  location: string
  fields: IcebergField[]
  /** The fields of every schema, the current one first and then the latest. A delete may go by a column that was dropped since. */
  schemas: IcebergField[][]
  specs: Map<number, PartitionField[]>
  mapping: NameMapping[] | undefined
  /** Absent if nothing has been written yet. */
  snapshot: Snapshot | undefined
}

const LATEST_VERSION = 3

/** Snapshot ids have 64 bits, which `JSON.parse` would round. */
export function parseTableMetadata(bytes: Uint8Array): TableMetadata {
  const stored = Object(parseJson(new TextDecoder().decode(isGzip(bytes) ? gunzipSync(bytes, { maxOutputLength: MAX_WHOLE_BYTES }) : bytes))) as Stored
  const { 'format-version': version, location, schemas = [], snapshots = [] } = stored
  const schema = schemas.find(schema => schema['schema-id'] === stored['current-schema-id']) ?? stored.schema
  if (version === undefined || typeof location !== 'string' || !Array.isArray(schema?.fields)) throw new Error('it is not the metadata of an Iceberg table')
  if (version > LATEST_VERSION) throw new Error(`it is of Iceberg's format version ${version}, and the latest known is ${LATEST_VERSION}`)
  const id = stored['current-snapshot-id'] ?? -1
  const snapshot = snapshots.find(snapshot => snapshot['snapshot-id'] === id)
  if (!snapshot && id !== -1) throw new Error(`it lacks its current snapshot, ${id}`)
  const mapping = stored.properties?.['schema.name-mapping.default']
  return {
    location,
    fields: schema.fields,
    schemas: [schema, ...schemas.toReversed()].map(({ fields }) => fields),
    specs: new Map(stored['partition-specs']?.map(spec => [spec['spec-id'], spec.fields]) ?? [[0, stored['partition-spec'] ?? []]]),
    mapping: mapping ? JSON.parse(mapping) as NameMapping[] : undefined,
    snapshot,
  }
}
