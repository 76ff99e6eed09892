// The one order of values. Sorts, filters and profiles all compare these keys, so they cannot disagree.
import type { ColumnType } from './columnType.js'
import { DECIMAL_SYNTAX } from './decimal.js'
import { entriesOf, exactText, isNested } from './formatValue.js'
import { KeyWriter } from './keyWriter.js'
import { dateMoment, type Moment } from './moment.js'
import { parseText } from './parseText.js'

// The key of a number is the greatest double that is not above it, and then what that double falls short by.
// A double below 2^53 stands for its shortest text, so the number 19.9 equals the decimal '19.90'.

/** `digits` x 10^`exponent`. */
interface Scaled { digits: bigint, exponent: number }

const scratch = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8))

function doubleBelow(value: number): number {
  if (value === 0) return -Number.MIN_VALUE
  scratch.setFloat64(0, value)
  const low = scratch.getUint32(4) + (value > 0 ? -1 : 1)
  scratch.setUint32(0, scratch.getUint32(0) + Math.floor(low / 2 ** 32))
  scratch.setUint32(4, low)
  return scratch.getFloat64(0)
}

export function scaledOf(text: string): Scaled {
  const [, sign = '', whole = '', fraction = '', exponent = '0'] = DECIMAL_SYNTAX.exec(text) ?? []
  return { digits: BigInt(sign + whole + fraction), exponent: Number(exponent) - fraction.length }
}

/** `value` less a finite double. */
function excessOver(value: Scaled, double: number): Scaled {
  const base = Math.abs(double) < 2 ** 53 ? scaledOf(String(double)) : { digits: BigInt(double), exponent: 0 }
  const exponent = Math.min(value.exponent, base.exponent)
  const aligned = (term: Scaled): bigint => term.exponent === exponent ? term.digits : term.digits * 10n ** BigInt(term.exponent - exponent)
  return { digits: aligned(value) - aligned(base), exponent }
}

/** For a positive number: the place of its first digit, then its digits up to the last that is not 0. */
function writeMagnitude(writer: KeyWriter, { digits, exponent }: Scaled): void {
  const text = String(digits)
  let end = text.length
  while (text[end - 1] === '0') end--
  writer.uint32(2 ** 31 + text.length + exponent)
  writer.text(text.slice(0, end))
}

function writeScaled(writer: KeyWriter, value: Scaled, nearest: number): void {
  let floor = Math.min(nearest, Number.MAX_VALUE)
  let excess = floor === -Infinity ? undefined : excessOver(value, floor)
  if (excess && excess.digits < 0n) {
    floor = doubleBelow(floor)
    excess = floor === -Infinity ? undefined : excessOver(value, floor)
  }
  writer.double(floor)
  if (excess) {
    if (excess.digits > 0n) writeMagnitude(writer, excess)
    return
  }
  // Below every finite double, the greater magnitude comes first.
  const start = writer.length
  writeMagnitude(writer, { digits: -value.digits, exponent: value.exponent })
  writer.byte(0)
  for (let at = start; at < writer.length; at++) writer.bytes[at] ^= 0xff
}

function writeBigInt(writer: KeyWriter, value: bigint): void {
  const nearest = Number(value)
  if (Number.isSafeInteger(nearest)) writer.double(nearest)
  else writeScaled(writer, { digits: value, exponent: 0 }, nearest)
}

/** `text` has to match `DECIMAL_SYNTAX`. */
function writeDecimal(writer: KeyWriter, text: string): void {
  // Any 15 digits are the shortest text of their nearest double.
  if (text.length <= 15 && !/e/i.test(text)) writer.double(Number(text))
  else writeScaled(writer, scaledOf(text), Number(text))
}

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
