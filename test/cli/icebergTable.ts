import { mkdirSync, readFileSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { ByteWriter } from 'hyparquet-writer'
import { avroWrite } from 'icebird'
import { sqlString, withDuckDb } from '../../scripts/duckdb.ts'

export const LOCATION = 's3://bucket/table'
export const field = (id, name, type, more = {}) => ({ id, name, type, required: false, ...more })

const record = (name, fields) => ({ type: 'record', name, fields: Object.entries(fields).map(([name, type]) => ({ name, type })) })
const optional = type => ['null', type]

function avroBytes(schema, records) {
  const writer = new ByteWriter()
  avroWrite({ writer, schema, records })
  return new Uint8Array(writer.getBuffer())
}

/**
 * Writes an Iceberg table of one snapshot, with a manifest for each file. DuckDB writes a file from its `sql` and `ids`.
 * `specs` are lists of partition fields, each with the `avro` type of its value.
 */
export async function writeIceberg(folder, { fields, files, specs = [[]], metadata = {}, location = LOCATION }) {
  function write(name, content) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), content)
    return `${location}/${name}`
  }
  const manifests = await withDuckDb(async duck => {
    const written = []
    for (const [index, file] of files.entries()) {
      const { name = `${index}.parquet`, sql, ids, content = 0, sequence = 1, spec = 0, partition = [], status = 1, entry = {} } = file
      const path = write(`data/${name}`, '')
      const options = `FORMAT parquet, ROW_GROUP_SIZE 2048${ids ? `, FIELD_IDS ${ids}` : ''}`
      const [[rows]] = (await duck.runAndReadAll(`COPY (${sql}) TO ${sqlString(join(folder, 'data', name))} (${options})`)).getRows()
      const schema = record('manifest_entry', {
        status: 'int',
        sequence_number: optional('long'),
        data_file: record('r2', {
          content: 'int',
          file_path: 'string',
          file_format: 'string',
          partition: record('r102', Object.fromEntries(specs[spec].map(({ avro }, at) => [`p${at}`, avro]))),
          record_count: 'long',
          equality_ids: optional({ type: 'array', items: 'int' }),
        }),
      })
      const values = Object.fromEntries(partition.map((value, at) => [`p${at}`, value]))
      const stored = { content, file_path: path, file_format: 'PARQUET', partition: values, record_count: rows, equality_ids: file.equalityIds, ...entry }
      // An added file inherits its sequence number. One that was carried over states its own, in a later manifest.
      const bytes = avroBytes(schema, [{ status, sequence_number: status === 1 ? null : BigInt(sequence), data_file: stored }])
      const listed = { manifest_length: BigInt(bytes.length), partition_spec_id: spec, sequence_number: BigInt(status === 1 ? sequence : 99) }
      written.unshift({ manifest_path: write(`metadata/m${index}.avro`, bytes), ...listed })
    }
    return written
  })
  const listSchema = record('manifest_file', { manifest_path: 'string', manifest_length: 'long', partition_spec_id: 'int', sequence_number: 'long' })
  const whole = {
    'format-version': 2,
    location,
    'current-schema-id': 1,
    schemas: [{ 'schema-id': 1, type: 'struct', fields }],
    'partition-specs': specs.map((fields, id) => ({ 'spec-id': id, fields })),
    'current-snapshot-id': 'LATER',
    // As doubles, the two ids are equal.
    snapshots: [
      { 'snapshot-id': 'EARLIER', 'manifest-list': `${location}/metadata/expired.avro` },
      { 'snapshot-id': 'LATER', 'manifest-list': write('metadata/list.avro', avroBytes(listSchema, manifests)) },
    ],
    ...metadata,
  }
  write('metadata/v1.metadata.json', JSON.stringify(whole).replace('"EARLIER"', '9007199254740992').replaceAll('"LATER"', '9007199254740993'))
  write('metadata/version-hint.text', '1\n')
  return { folder, write, read: name => readFileSync(join(folder, name)) }
}

/** A file of position deletes. `positions` is a query of one column. */
export function positionDeletes(name, positions, sequence) {
  const sql = `SELECT '${LOCATION}/data/${name}' AS file_path, pos::BIGINT AS pos FROM (${positions}) t(pos)`
  return { content: 1, sequence, sql, ids: '{file_path: 2147483546, pos: 2147483545}' }
}
