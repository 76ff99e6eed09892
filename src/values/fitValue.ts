// A value in the form that our frames give for a type, or the reason why the type cannot hold it. Nothing is rounded.
import type { ColumnType } from './columnType.js'
import { encodeValue, hexBytes, isPlainObject } from './encodedValue.js'
import { fitInterval, fitMoment } from './fitMoment.js'
import { fitDecimal, fitFloat, fitInteger } from './fitNumber.js'
import { entriesOf, exactText } from './formatValue.js'
import { Misfit, notOfKind } from './misfit.js'
import { own } from './own.js'
import { parseText, parseUuid } from './parseText.js'

/** UTF-8 has no way to spell half of a surrogate pair. */
const LONE_SURROGATE = /\p{Surrogate}/u

type Part = [place: string | number, value: unknown]

/** Gives the first misfit of the parts, with its place, or else their values. */
function fitParts(parts: Part[], typeOf: (place: Part[0]) => ColumnType | undefined, readsText: boolean): Part[] | Misfit {
  for (const part of parts) {
    const fitted = fitValue(part[1] ?? null, typeOf(part[0]), readsText)
    if (fitted instanceof Misfit) return new Misfit({ ...fitted.problem, path: [part[0], ...fitted.problem.path ?? []] })
    part[1] = fitted
  }
  return parts
}

function fitList(value: unknown, type: ColumnType, readsText: boolean): unknown {
  if (!Array.isArray(value) && !ArrayBuffer.isView(value)) return notOfKind(type)
  const parts = fitParts(Array.from(value as unknown[], (item, at): Part => [at, item]), () => type.children?.at(0)?.type, readsText)
  return parts instanceof Misfit ? parts : parts.map(([, item]) => item)
}

/** A field that is left out is null. */
function fitStruct(value: unknown, type: ColumnType, readsText: boolean): unknown {
  if (!isPlainObject(value)) return notOfKind(type)
  if (!type.children) return value
  const types = new Map<Part[0], ColumnType>(type.children.map(({ name, type }) => [name, type]))
  const name = Object.keys(value).find(name => !types.has(name))
  if (name !== undefined) return new Misfit({ kind: 'field', name })
  const parts = fitParts(type.children.map(({ name }) => [name, own(value, name)]), name => types.get(name), readsText)
  return parts instanceof Misfit ? parts : Object.fromEntries(parts)
}

/** A map is an object, whose keys are text whatever their type. */
function fitMap(value: unknown, type: ColumnType, readsText: boolean): unknown {
  if (!isPlainObject(value) && !(value instanceof Map)) return notOfKind(type)
  const [keyType, itemType] = [0, 1].map(at => type.children?.at(at)?.type)
  const entries = [...entriesOf(value)]
  const keys = fitParts(entries.map(([key]) => [exactText(key), key]), () => keyType, true)
  if (keys instanceof Misfit) return keys
  const parts = fitParts(entries.map(([, item], at) => [exactText(keys[at][1], keyType), item]), () => itemType, readsText)
  return parts instanceof Misfit ? parts : Object.fromEntries(parts)
}

function isEncodable(value: unknown): boolean {
  try {
    encodeValue(value)
    return true
  } catch {
    return false
  }
}

/**
 * Gives a `Misfit` where the type cannot hold the value. Any column takes null, and one of no known type takes anything.
 * With `readsText`, a string may stand for a boolean, a number or bytes, as it does in JSON.
 */
export function fitValue(value: unknown, type: ColumnType | undefined, readsText = false): unknown {
  if (!type) return value
  if (value === null || value === undefined) return null
  const isText = typeof value === 'string'
  const isNumber = typeof value === 'number' || typeof value === 'bigint'
  switch (type.kind) {
    case 'string': return isText && !LONE_SURROGATE.test(value) ? value : notOfKind(type)
    case 'boolean': return typeof value === 'boolean' ? value : (isText && readsText ? parseText(value, 'boolean') : undefined) ?? notOfKind(type)
    case 'integer': return isNumber || isText && readsText ? fitInteger(value, type) : notOfKind(type)
    case 'float': return isNumber || isText && readsText && parseText(value, 'float') ? fitFloat(value, type) : notOfKind(type)
    case 'decimal': return isNumber || isText ? fitDecimal(value, type) : notOfKind(type)
    case 'date': case 'time': case 'timestamp': return isText || value instanceof Date ? fitMoment(value, type) : notOfKind(type)
    case 'interval': return isText ? fitInterval(value, type) : notOfKind(type)
    case 'uuid': return isText && parseUuid(value) ? value.toLowerCase() : notOfKind(type)
    case 'binary':
      if (value instanceof Uint8Array) return new Uint8Array(value)
      return isText && !LONE_SURROGATE.test(value) ? (readsText ? hexBytes(value) : undefined) ?? value : notOfKind(type)
    case 'list': return fitList(value, type, readsText)
    case 'struct': return fitStruct(value, type, readsText)
    case 'map': return fitMap(value, type, readsText)
    case 'json': return isEncodable(value) ? value : notOfKind(type)
    case 'geometry': return isPlainObject(value) && typeof value.type === 'string' && Array.isArray(value.coordinates ?? value.geometries) ? value : notOfKind(type)
    default: return value
  }
}
