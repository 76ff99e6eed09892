import { DuckDBTimestampValue, DuckDBTypeId as Id } from '@duckdb/node-api'
import { sqlString, withDuckDb } from '../../scripts/duckdb.ts'

/** DuckDB's own text of a time, with our separator and whole groups of fraction digits. */
function isoText(value) {
  return String(value).replace(' ', 'T').replace(/\.(\d+)$/, (_, digits) => `.${digits.padEnd(Math.ceil(digits.length / 3) * 3, '0')}`)
}

function blobValue(bytes) {
  try {
    return new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes)
  } catch {
    return new Uint8Array(bytes)
  }
}

/** A DuckDB value as `getCell` should give it. */
function cellValue(value, type) {
  if (value === null) return null
  if (type.alias === 'JSON') return JSON.parse(value)
  switch (type.typeId) {
    case Id.LIST: return value.items.map(item => cellValue(item, type.valueType))
    case Id.STRUCT: return Object.fromEntries(type.entryNames.map((name, index) => [name, cellValue(value.entries[name], type.entryTypes[index])]))
    case Id.MAP: return Object.fromEntries(value.entries.map(entry => [cellValue(entry.key, type.keyType), cellValue(entry.value, type.valueType)]))
    case Id.BLOB: return blobValue(value.bytes)
    case Id.DECIMAL: case Id.UUID: case Id.DATE: return String(value)
    case Id.TIME: case Id.TIMESTAMP: case Id.TIMESTAMP_MS: case Id.TIMESTAMP_NS: return isoText(value)
    case Id.TIMESTAMP_TZ: return `${isoText(new DuckDBTimestampValue(value.micros))}Z`
    default: return value
  }
}

/** The rows of a Parquet file as DuckDB reads them. */
export function oracleRows(path, { rowStart = 0, rowEnd = 1e9, select = '*' } = {}) {
  return withDuckDb(async connection => {
    const result = await connection.runAndReadAll(`SELECT ${select} FROM read_parquet(${sqlString(path)}) LIMIT ${rowEnd - rowStart} OFFSET ${rowStart}`)
    const types = result.columnTypes()
    return result.getRows().map(row => row.map((value, index) => cellValue(value, types[index])))
  })
}
