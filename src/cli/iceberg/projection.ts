// A data file has the names and types of the day it was written. Its columns are found by id, and given today's.
import { widening, type Widen } from '../../columns/widen.js'
import type { Field } from '../../formats/parquet/schema/fields.js'
import type { StoredFile } from '../../formats/parquet/storedFile.js'
import { uuidText } from '../../values/bytes.js'
import type { ColumnType } from '../../values/columnType.js'
import { commonType, NULL_TYPE, typeText } from '../../values/commonType.js'
import { columnTypeOf, defaultOf, fromAvro, type IcebergField, type IcebergType } from './icebergTypes.js'
import { UNREAD, type ListedFile } from './manifests.js'
import type { NameMapping } from './tableMetadata.js'

/** Where a file has the values of a field. With no `convert` they are right as they are stored. */
export type Projection = { stored: Field, convert: Widen | undefined } | { stored?: undefined, constant: unknown }

const encoder = new TextEncoder()

function applied(convert: Widen | undefined, value: unknown): unknown {
  return convert && value !== null ? convert(value) : value
}

function leafConversion({ type: from, leaves }: Field, to: ColumnType): Widen | undefined {
  if (from === NULL_TYPE) return () => null
  // Bytes with no annotation read as text where they can.
  if (from.kind === 'binary' && to.kind === 'string') return undefined
  if (to.kind === 'binary' && leaves[0].type.kind === 'string') return value => typeof value === 'string' ? encoder.encode(value) : value
  if (from.kind === 'binary' && to.kind === 'uuid' && leaves[0].element.typeLength === 16) return value => uuidText(value as Uint8Array)
  if (from.kind === 'date' && to.kind === 'timestamp' && !to.utc) return value => `${value as string}T00:00:00`
  // The table says whether a count is an instant. INT96 cannot, and the older annotations say so of all.
  if (from.kind === 'timestamp' && to.kind === 'timestamp') return from.utc === to.utc ? undefined : value => (value as string).replace(/Z?$/, to.utc ? 'Z' : '')
  const common = from.kind === to.kind ? commonType(from, to) : undefined
  if (!common || common.bits !== to.bits || common.scale !== to.scale) throw new Error(`It is ${typeText(to)} in the table, but ${typeText(from)} in the file.`)
  return widening(from, to)
}

function conversion(stored: Field, type: IcebergType, mapping: NameMapping[] | undefined, file: ListedFile): Widen | undefined {
  if (stored.failure) return undefined
  const inside = (name: string): NameMapping[] | undefined => mapping?.find(({ names }) => names.includes(name))?.fields
  if (typeof type === 'string' || type.type !== stored.shape) return leafConversion(stored, columnTypeOf(type))
  if (type.type === 'list') {
    const convert = conversion(stored.children[0], type.element, inside('element'), file)
    return convert && (list => (list as unknown[]).map(item => applied(convert, item)))
  }
  if (type.type === 'map') {
    const convert = stored.children.length > 1 ? conversion(stored.children[1], type.value, inside('value'), file) : undefined
    return convert && (map => Object.fromEntries(Object.entries(map as object).map(([key, item]) => [key, applied(convert, item)])))
  }
  const parts = type.fields.map(field => ({ name: field.name, part: projectAmong(stored.children, field, mapping, file) }))
  const isSame = parts.length === stored.children.length
    && parts.every(({ name, part }, at) => part.stored === stored.children[at] && part.stored.name === name && !part.convert)
  if (isSame) return undefined
  return struct => Object.fromEntries(parts.map(({ name, part }) =>
    [name, part.stored ? applied(part.convert, (struct as Record<string, unknown>)[part.stored.name]) : part.constant]))
}

/** The format's rules, in its order: the id, the partition, the name mapping, the default. */
function projectAmong(candidates: Field[], field: IcebergField, mapping: NameMapping[] | undefined, file: ListedFile): Projection {
  const mapped = mapping?.find(entry => entry['field-id'] === field.id)
  const partition = file.partition.find(part => part.transform === 'identity' && part['source-id'] === field.id)
  const isKnown = partition && partition.value !== UNREAD
  const stored = candidates.find(({ id }) => id === field.id)
    ?? (isKnown ? undefined : candidates.find(({ id, name }) => id === undefined && mapped?.names.includes(name)))
  if (stored) return { stored, convert: conversion(stored, field.type, mapped?.fields, file) }
  if (partition && !isKnown) throw new Error('Its values are only in the manifest, as a decimal, a UUID or fixed bytes, which icebird cannot read.')
  return { constant: partition ? fromAvro(partition.value, columnTypeOf(field.type)) : defaultOf(field) }
}

export function project(field: IcebergField, stored: StoredFile, file: ListedFile, mapping: NameMapping[] | undefined): Projection {
  try {
    if (!mapping && stored.fields.every(({ id }) => id === undefined)) throw new Error('The file has no field ids, and the table no name mapping.')
    return projectAmong(stored.fields, field, mapping, file)
  } catch (cause) {
    throw new Error(`Column ${JSON.stringify(field.name)} of ${JSON.stringify(file.path)} cannot be read. ${(cause as Error).message}`, { cause })
  }
}
