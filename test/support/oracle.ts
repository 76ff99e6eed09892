import { DuckDBInstance, DuckDBTimestampValue, DuckDBTypeId as Id } from '@duckdb/node-api'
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

/** GeoJSON, from DuckDB's well-known text. */
function geometryValue(text) {
  const names = ['Point', 'LineString', 'Polygon', 'MultiPoint', 'MultiLineString', 'MultiPolygon', 'GeometryCollection']
  const tokens = text.match(/[(),]|[^\s(),]+/g).filter(token => !/^(Z|M|ZM)$/.test(token))
  function list(item) {
    const items = []
    if (tokens.shift() !== 'EMPTY') do items.push(item()); while (tokens.shift() === ',')
    return items
  }
  function coordinates() {
    if (['(', 'EMPTY'].includes(tokens[0])) return list(coordinates)
    return tokens.splice(0, tokens.findIndex(token => ',)'.includes(token))).map(Number)
  }
  function geometry() {
    const word = tokens.shift()
    const type = names.find(name => name.toUpperCase() === word)
    if (type === 'GeometryCollection') return { type, geometries: list(geometry) }
    return { type, coordinates: type === 'Point' ? coordinates().flat() : coordinates() }
  }
  return geometry()
}

/** A DuckDB value as `getCell` should give it. */
export function cellValue(value, type) {
  if (value === null) return null
  if (type.alias === 'JSON') return JSON.parse(value)
  switch (type.typeId) {
    case Id.LIST: return value.items.map(item => cellValue(item, type.valueType))
    case Id.STRUCT: return Object.fromEntries(type.entryNames.map((name, index) => [name, cellValue(value.entries[name], type.entryTypes[index])]))
    case Id.MAP: return Object.fromEntries(value.entries.map(entry => [cellValue(entry.key, type.keyType), cellValue(entry.value, type.valueType)]))
    case Id.VARIANT: return cellValue(value.value, value.type)
    case Id.GEOMETRY: return geometryValue(value)
    case Id.BLOB: return blobValue(value.bytes)
    case Id.DECIMAL: case Id.UUID: case Id.DATE: return String(value)
    case Id.TIME: case Id.TIMESTAMP: case Id.TIMESTAMP_MS: case Id.TIMESTAMP_NS: return isoText(value)
    case Id.TIMESTAMP_TZ: return `${isoText(new DuckDBTimestampValue(value.micros))}Z`
    default: return value
  }
}

/** The rows of a Parquet file as DuckDB reads them. Several paths are joined by the names of their columns. */
export function oracleRows(path, { rowStart = 0, rowEnd = 1e9, select = '*' } = {}) {
  const source = Array.isArray(path) ? `[${path.map(sqlString).join()}], union_by_name = true` : sqlString(path)
  return withDuckDb(async connection => {
    const query = `SELECT ${select} FROM read_parquet(${source})`
    const prepared = await connection.prepare(query)
    const types = Array.from({ length: prepared.columnCount }, (_, index) => prepared.columnType(index))
    // The client gives a geometry as bytes, so DuckDB has to turn it into text.
    const columns = types.map(({ typeId }, index) => typeId === Id.GEOMETRY ? `ST_AsText(#${index + 1})` : `#${index + 1}`)
    const result = await connection.runAndReadAll(`SELECT ${columns.join()} FROM (${query} LIMIT ${rowEnd - rowStart} OFFSET ${rowStart})`)
    return result.getRows().map(row => row.map((value, index) => cellValue(value, types[index])))
  })
}

/** A connection that has the file as the table `t`. */
export async function oracleTable(path) {
  const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' })
  const connection = await instance.connect()
  await connection.run(`SET TimeZone = 'UTC'; CREATE TABLE t AS FROM ${sqlString(path)}`)
  return {
    connection,
    close() {
      connection.closeSync()
      instance.closeSync()
    },
  }
}
