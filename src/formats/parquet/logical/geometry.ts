import { viewOf } from '../../../values/bytes.js'
import { ByteReader } from '../format/byteReader.js'
import { MAX_DEPTH } from '../refusals.js'

type Geometry = { type: string, coordinates: unknown[] } | { type: 'GeometryCollection', geometries: Geometry[] }

/** By their code in well-known binary, from 1. */
export const GEOMETRY_TYPES = ['Point', 'LineString', 'Polygon', 'MultiPoint', 'MultiLineString', 'MultiPolygon', 'GeometryCollection']
/** PostGIS puts these flags in the type's high bits. ISO adds 1000 for Z, 2000 for M, and 3000 for both. */
const EXTENDED = { z: 0x80000000, m: 0x40000000, srid: 0x20000000, type: 0x0fffffff }

function readGeometry(reader: ByteReader, view: DataView, depth: number): Geometry {
  const byteOrder = reader.byte()
  const isLittleEndian = byteOrder === 1

  function integer(): number {
    reader.skip(4)
    return view.getUint32(reader.offset - 4, isLittleEndian)
  }

  function several<T>(read: () => T): T[] {
    const items: T[] = []
    for (let left = integer(); left > 0; left--) items.push(read())
    return items
  }

  const code = integer()
  const iso = code & EXTENDED.type
  const type = GEOMETRY_TYPES[iso % 1000 - 1] as string | undefined
  if (byteOrder > 1 || !type || iso >= 4000 || depth > MAX_DEPTH) throw new Error('This is not a geometry that GeoJSON has.')
  if (code & EXTENDED.srid) integer()
  const dimensions = 2 + Math.max([0, 1, 1, 2][Math.floor(iso / 1000)], Number((code & EXTENDED.z) !== 0) + Number((code & EXTENDED.m) !== 0))

  function position(): number[] {
    const numbers: number[] = []
    reader.expect(8 * dimensions)
    for (; numbers.length < dimensions; reader.offset += 8) numbers.push(view.getFloat64(reader.offset, isLittleEndian))
    return numbers
  }

  function partCoordinates(): unknown[] {
    const part = readGeometry(reader, view, depth + 1)
    if (`Multi${part.type}` !== type || !('coordinates' in part)) throw new Error('A part of a geometry has the wrong type.')
    return part.coordinates
  }

  if (type === 'GeometryCollection') return { type, geometries: several(() => readGeometry(reader, view, depth + 1)) }
  if (type === 'LineString') return { type, coordinates: several(position) }
  if (type === 'Polygon') return { type, coordinates: several(() => several(position)) }
  if (type !== 'Point') return { type, coordinates: several(partCoordinates) }
  // Well-known binary has no empty point, so writers give it coordinates that are all NaN.
  const coordinates = position()
  return { type, coordinates: coordinates.every(Number.isNaN) ? [] : coordinates }
}

/** The GeoJSON of well-known binary. What is something else, such as a curve, stays bytes. */
export function geometryValue(bytes: Uint8Array): Geometry | Uint8Array {
  const reader = new ByteReader(bytes)
  try {
    const geometry = readGeometry(reader, viewOf(bytes), 1)
    return reader.offset === bytes.length ? geometry : bytes.slice()
  } catch {
    return bytes.slice()
  }
}
