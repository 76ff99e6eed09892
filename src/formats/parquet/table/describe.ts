// The public form of what the footers say.
import { widening } from '../../../columns/widen.js'
import { chunkStatistics, type Footer } from '../format/footer.js'
import { encodings, keyValues, type SchemaElement } from '../format/structures.js'
import { decodeThrift, type Decoded, type Shape } from '../format/thrift.js'
import { soundStatistics } from '../logical/statistics.js'
import type { ParquetColumnChunk, ParquetField, ParquetMetadata } from '../metadataTypes.js'
import { decoding } from '../refusals.js'
import type { SchemaNode } from '../schema/fields.js'
import type { StoredFile } from '../storedFile.js'
import type { Segment } from './openFiles.js'
import { isStored, type TableColumn } from './tableColumns.js'

function logicalTypeText({ logicalType = {}, convertedType, precision, scale = 0 }: SchemaElement): string | undefined {
  const { DECIMAL: decimal, INTEGER: integer, TIME, TIMESTAMP, GEOMETRY, GEOGRAPHY } = logicalType
  const temporal = TIME ?? TIMESTAMP
  const name = Object.keys(logicalType).at(0)
  if (!name) return convertedType === 'DECIMAL' ? `DECIMAL(${precision}, ${scale})` : convertedType
  let details = [(GEOMETRY ?? GEOGRAPHY)?.crs ?? []].flat()
  if (decimal) details = [decimal.precision, decimal.scale].map(String)
  if (integer) details = [String(integer.bitWidth), integer.isSigned ? 'signed' : 'unsigned']
  if (temporal) details = [...Object.keys(temporal.unit), ...temporal.isAdjustedToUtc ? ['UTC'] : []]
  return details.length > 0 ? `${name}(${details.join(', ')})` : name
}

function describeField({ element, children, leafIndex }: SchemaNode): ParquetField {
  const { name, repetition = 'OPTIONAL', type, typeLength, fieldId } = element
  const field: ParquetField = { name, repetition }
  const logicalType = logicalTypeText(element)
  if (leafIndex !== undefined) field.physicalType = type === 'FIXED_LEN_BYTE_ARRAY' ? `${type}(${typeLength})` : type
  if (logicalType) field.logicalType = logicalType
  if (fieldId !== undefined) field.fieldId = fieldId
  if (leafIndex === undefined) field.children = children.map(describeField)
  return field
}

function keyValueRecord(pairs: Decoded<typeof keyValues> = []): Record<string, string | null> {
  return Object.fromEntries(pairs.map(({ key = '', value = null }) => [key, value]))
}

function sum<T>(items: T[], count: (item: T) => number | undefined): number {
  return items.reduce((total, item) => total + (count(item) ?? 0), 0)
}

export function describeTable(files: StoredFile[], segments: Segment[]): ParquetMetadata {
  // Files with the same schema share one, so that it crosses to the page's thread once.
  const schemas = new Map<string, ParquetField[]>()
  function shared(schema: ParquetField[]): ParquetField[] {
    const key = files.length > 1 ? JSON.stringify(schema) : ''
    const first = schemas.get(key) ?? schema
    schemas.set(key, first)
    return first
  }

  return {
    files: files.map(({ name, bytes, footer, nodes }) => {
      const codecs = new Set<string>()
      for (const { columns } of footer.rowGroups) for (const { meta } of columns) if (meta) codecs.add(meta.codec)
      return {
        path: name.path,
        bytes: bytes.byteLength,
        numRows: sum(footer.rowGroups, ({ numRows }) => numRows),
        createdBy: footer.createdBy,
        schema: shared(nodes.map(describeField)),
        codecs: [...codecs],
        keyValue: keyValueRecord(footer.keyValues),
      }
    }),
    rowGroups: segments.map(({ file, rowStart, numRows, columns }) => ({
      file: file.name.index,
      rowStart,
      numRows,
      compressedBytes: sum(columns, ({ meta }) => meta?.compressedBytes),
      uncompressedBytes: sum(columns, ({ meta }) => meta?.uncompressedBytes),
    })),
  }
}

function listAt<T>(shape: Shape<T[]>, { bytes }: Footer, offset: number | undefined): T[] {
  return offset === undefined ? [] : decoding('its footer', () => decodeThrift(shape, bytes, offset))
}

export function describeChunks(column: TableColumn, segments: Segment[]): ParquetColumnChunk[] {
  return segments.flatMap(({ file: { name, footer }, columns }, rowGroup) => {
    const part = column.parts.at(name.index)
    if (!isStored(part)) return []
    const widen = part.shape === 'leaf' ? widening(part.type, column.type) : undefined
    return part.leaves.flatMap(leaf => {
      const meta = columns.at(leaf.index)?.meta
      if (!meta) return []
      const { codec, compressedBytes, uncompressedBytes, numValues } = meta
      const { nulls, min, max } = soundStatistics(chunkStatistics(footer, meta), numValues, leaf, footer, false)
      return {
        rowGroup,
        path: leaf.path,
        codec,
        encodings: [...new Set(listAt(encodings, footer, meta.encodingsAt))],
        compressedBytes,
        uncompressedBytes,
        numValues,
        statistics: widen && min !== undefined ? { nulls, min: widen(min), max: widen(max) } : { nulls, min, max },
        keyValue: keyValueRecord(listAt(keyValues, footer, meta.keyValuesAt)),
      }
    })
  })
}
