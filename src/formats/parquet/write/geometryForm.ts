// GeoJSON as ISO well-known binary. hyparquet-writer's own refuses an empty point, and drops or coerces what it does not expect.
import { ByteWriter } from 'hyparquet-writer/src/bytewriter.js'
import { GEOMETRY_TYPES } from '../logical/geometry.js'
import type { Form } from './form.js'

/** What the type's code gains, by the numbers in a position: X Y, X Y Z, or X Y Z M. */
const CODE_OFFSETS: Partial<Record<number, number>> = { 2: 0, 3: 1000, 4: 3000 }

/** Of the first position, if there is one. */
function dimensionsOf(part: unknown): number | undefined {
  if (typeof part !== 'object' || part === null) return undefined
  if (Array.isArray(part) && typeof part[0] === 'number') return part.length
  for (const item of Object.values(part)) {
    const dimensions = dimensionsOf(item)
    if (dimensions) return dimensions
  }
  return undefined
}

/** Tells whether it was a geometry, with nothing else in it. */
function writeGeometry(writer: ByteWriter, geometry: unknown, outerDimensions: number): boolean {
  const { type, ...members } = Object(geometry) as Record<string, unknown>
  const code = GEOMETRY_TYPES.indexOf(type as string) + 1
  const content = type === 'GeometryCollection' ? members.geometries : members.coordinates
  const dimensions = dimensionsOf(content) ?? outerDimensions
  const offset = CODE_OFFSETS[dimensions]
  if (code === 0 || offset === undefined || !Array.isArray(content) || Object.keys(members).length > 1) return false

  function position(numbers: unknown): boolean {
    if (!Array.isArray(numbers) || numbers.length !== dimensions) return false
    for (const number of numbers) {
      if (typeof number !== 'number') return false
      writer.appendFloat64(number)
    }
    return true
  }

  function several(items: unknown, write: (item: unknown) => boolean): boolean {
    if (!Array.isArray(items)) return false
    writer.appendUint32(items.length)
    return Array.from(items).every(write)
  }

  // 1 is little-endian.
  writer.appendUint8(1)
  writer.appendUint32(code + offset)
  switch (type) {
    case 'Point': return position(content.length > 0 ? content : new Array(dimensions).fill(NaN))
    case 'LineString': return several(content, position)
    case 'Polygon': return several(content, ring => several(ring, position))
    case 'GeometryCollection': return several(content, part => writeGeometry(writer, part, dimensions))
    default: return several(content, coordinates => writeGeometry(writer, { type: GEOMETRY_TYPES[code - 4], coordinates }, dimensions))
  }
}

export const GEOMETRY_FORM: Form = {
  label: 'a GeoJSON geometry with no other members',
  // A frame does not say its coordinate system. This stands for an unknown one, and none at all for longitude and latitude.
  element: { type: 'BYTE_ARRAY', logical_type: { type: 'GEOMETRY', crs: 'srid:0' } },
  store(value) {
    // A curve, which GeoJSON lacks, is well-known binary already.
    if (value instanceof Uint8Array) return value
    const writer = new ByteWriter(64)
    return writeGeometry(writer, value, 2) ? writer.getBytes() : undefined
  },
}
