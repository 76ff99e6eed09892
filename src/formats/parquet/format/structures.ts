// The structures of parquet.thrift, with their field ids. Only what reading needs is listed, and only what it cannot do without is required.
import { CompressionCodecs, ConvertedTypes, Encodings, FieldRepetitionTypes, PageTypes, ParquetTypes } from 'hyparquet/src/constants.js'
import { binary, boolean, enumeration, integer, list, marker, offsetOf, struct, text, type Decoded } from './thrift.js'

const encoding = enumeration(Encodings)
export const encodings = list(encoding)
export type Encoding = Decoded<typeof encoding>

export const keyValues = list(struct({}, { key: [1, text], value: [2, text] }))

const temporal = struct({ isAdjustedToUtc: [1, boolean], unit: [2, struct({}, { MILLIS: [1, marker], MICROS: [2, marker], NANOS: [3, marker] })] }, {})

/** Empty for a type that is not known here. */
const logicalType = struct({}, {
  STRING: [1, marker],
  MAP: [2, marker],
  LIST: [3, marker],
  ENUM: [4, marker],
  DECIMAL: [5, struct({ scale: [1, integer], precision: [2, integer] }, {})],
  DATE: [6, marker],
  TIME: [7, temporal],
  TIMESTAMP: [8, temporal],
  INTEGER: [10, struct({ bitWidth: [1, integer], isSigned: [2, boolean] }, {})],
  NULL: [11, marker],
  JSON: [12, marker],
  BSON: [13, marker],
  UUID: [14, marker],
  FLOAT16: [15, marker],
  VARIANT: [16, marker],
  GEOMETRY: [17, struct({}, { crs: [1, text] })],
  GEOGRAPHY: [18, struct({}, { crs: [1, text] })],
})
export type LogicalType = Decoded<typeof logicalType>

const schemaElement = struct({ name: [4, text] }, {
  type: [1, enumeration(ParquetTypes)],
  typeLength: [2, integer],
  repetition: [3, enumeration(FieldRepetitionTypes)],
  numChildren: [5, integer],
  convertedType: [6, enumeration(ConvertedTypes)],
  scale: [7, integer],
  precision: [8, integer],
  fieldId: [9, integer],
  logicalType: [10, logicalType],
})
export type SchemaElement = Decoded<typeof schemaElement>

export const statistics = struct({}, {
  signedMax: [1, binary],
  signedMin: [2, binary],
  nulls: [3, integer],
  max: [5, binary],
  min: [6, binary],
  isMaxExact: [7, boolean],
  nans: [9, integer],
})
export type Statistics = Decoded<typeof statistics>

/** A footer may hold millions of these, so what a read of rows does not need stays as an offset into it. */
const columnMetadata = struct({
  codec: [4, enumeration(CompressionCodecs)],
  numValues: [5, integer],
  uncompressedBytes: [6, integer],
  compressedBytes: [7, integer],
  dataPageOffset: [9, integer],
}, {
  encodingsAt: [2, offsetOf(encodings)],
  keyValuesAt: [8, offsetOf(keyValues)],
  dictionaryPageOffset: [11, integer],
  statisticsAt: [12, offsetOf(statistics)],
})
export type ColumnMetadata = Decoded<typeof columnMetadata>

const columnChunk = struct({}, {
  filePath: [1, text],
  meta: [3, columnMetadata],
  offsetIndexOffset: [4, integer],
  offsetIndexLength: [5, integer],
  columnIndexOffset: [6, integer],
  columnIndexLength: [7, integer],
  encryption: [8, marker],
})
export type ColumnChunk = Decoded<typeof columnChunk>

const rowGroup = struct({ columns: [1, list(columnChunk)], numRows: [3, integer] }, {})
export type RowGroup = Decoded<typeof rowGroup>

export const fileMetadata = struct({ schema: [2, list(schemaElement)], rowGroups: [4, list(rowGroup)] }, {
  keyValues: [5, keyValues],
  createdBy: [6, text],
  columnOrders: [7, list(struct({}, { typeDefined: [1, marker], ieee754: [2, marker] }))],
})
export type FileMetadata = Decoded<typeof fileMetadata>

export const pageHeader = struct({ type: [1, enumeration(PageTypes)], uncompressedBytes: [2, integer], compressedBytes: [3, integer] }, {
  crc: [4, integer],
  v1: [5, struct({ numValues: [1, integer], encoding: [2, encoding] }, { definitionEncoding: [3, encoding], repetitionEncoding: [4, encoding] })],
  dictionary: [7, struct({ numValues: [1, integer], encoding: [2, encoding] }, {})],
  v2: [8, struct({ numValues: [1, integer], encoding: [4, encoding], definitionBytes: [5, integer], repetitionBytes: [6, integer] }, {
    isCompressed: [7, boolean],
  })],
})
export type PageHeader = Decoded<typeof pageHeader>

export const offsetIndex = struct({ pages: [1, list(struct({ offset: [1, integer], firstRow: [3, integer] }, {}))] }, {})

export const columnIndex = struct({ nullPages: [1, list(boolean)], mins: [2, list(binary)], maxes: [3, list(binary)] }, {
  nulls: [5, list(integer)],
  nans: [8, list(integer)],
})
