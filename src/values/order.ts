// The one order of values. Sorts, filters and profiles all compare these keys, so they cannot disagree.
import type { ColumnType } from './columnType.js'
import { entriesOf, exactText, isNested } from './formatValue.js'
import { KeyWriter } from './keyWriter.js'
import { dateMoment, type Moment } from './moment.js'
import { writeBigInt, writeDecimal } from './numberKey.js'
import { parseText } from './parseText.js'

/** The first byte of a key, which orders values of different sorts. Text and binary are one sort: text is its UTF-8. */
export const RANK = { boolean: 1, number: 2, moment: 3, uuid: 4, text: 5, list: 6, object: 7, null: 8 } as const

export function writeMoment(writer: KeyWriter, { days, nanos }: Moment): void {
  writer.byte(RANK.moment)
  writer.double(days)
  if (nanos > 0) writer.double(nanos)
}

/** A number, a UUID or a moment may come as text, and counts as what it says. Any other text is just text. */
function writeText(writer: KeyWriter, text: string, type: ColumnType | undefined): void {
  const parsed = parseText(text, type?.kind)
  if (typeof parsed === 'string') {
    writer.byte(RANK.number)
    if (type?.kind === 'float' || parsed === 'NaN' || parsed.endsWith('Infinity')) writer.double(Number(parsed))
    else writeDecimal(writer, parsed)
  } else if (parsed instanceof Uint8Array) {
    writer.byte(RANK.uuid)
    writer.copy(parsed, 0, parsed.length)
  } else if (typeof parsed === 'object') {
    writeMoment(writer, parsed)
  } else {
    writer.byte(RANK.text)
    writer.text(text)
  }
}

/** Item by item. Where a value holds itself, that item counts as empty. */
function writeNested(writer: KeyWriter, value: object, type: ColumnType | undefined, ancestors: Set<object>): void {
  const isList = Symbol.iterator in value && !(value instanceof Map)
  writer.byte(isList ? RANK.list : RANK.object)
  if (ancestors.has(value)) return
  ancestors.add(value)
  function writeItem(item: unknown, itemType: ColumnType | undefined): void {
    const start = writer.length
    writeKey(writer, item, itemType, ancestors)
    writer.seal(start)
  }
  if (type?.kind === 'struct' && type.children && !isList) {
    // The type gives the order of the fields. An object's own order puts names such as "1" first.
    const fields = new Map(entriesOf(value))
    for (const child of type.children) writeItem(fields.get(child.name), child.type)
  } else {
    for (const [key, item] of entriesOf(value)) {
      if (!isList) writeItem(key, type?.kind === 'map' ? type.children?.at(0)?.type : undefined)
      writeItem(item, type?.children?.at(-1)?.type)
    }
  }
  ancestors.delete(value)
}

/** Appends the key of a value in a column of that type. */
export function writeKey(writer: KeyWriter, value: unknown, type: ColumnType | undefined, ancestors?: Set<object>): void {
  if (typeof value === 'number') {
    writer.byte(RANK.number)
    writer.double(value)
  } else if (typeof value === 'string') {
    writeText(writer, value, type)
  } else if (value === null || value === undefined) {
    writer.byte(RANK.null)
  } else if (typeof value === 'bigint') {
    writer.byte(RANK.number)
    writeBigInt(writer, value)
  } else if (typeof value === 'boolean') {
    writer.byte(RANK.boolean)
    writer.byte(Number(value))
  } else if (value instanceof Date) {
    writeMoment(writer, dateMoment(value))
  } else if (value instanceof Uint8Array) {
    writer.byte(RANK.text)
    writer.copy(value, 0, value.length)
  } else if (isNested(value)) {
    writeNested(writer, value, type, ancestors ?? new Set())
  } else {
    writeText(writer, exactText(value), type)
  }
}

export function keyOf(value: unknown, type: ColumnType | undefined): Uint8Array {
  const writer = new KeyWriter()
  writeKey(writer, value, type)
  return writer.take()
}
