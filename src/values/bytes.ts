import { hexText } from './formatValue.js'

// A byte-order mark inside a value is part of the value.
const utf8 = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true })

/** The text of valid UTF-8, and otherwise a copy of the bytes: never a replacement character. */
export function textOrBytes(bytes: Uint8Array): string | Uint8Array {
  try {
    return utf8.decode(bytes)
  } catch {
    return bytes.slice()
  }
}

export function uuidText(bytes: Uint8Array): string {
  return hexText(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-')
}

/** Up to this length, making a view to copy costs more than `copyShort`. */
export const SHORT_BYTES = 160

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
}

export function copyShort(source: DataView, start: number, length: number, target: DataView, targetStart: number): void {
  let at = 0
  for (; at + 4 <= length; at += 4) target.setInt32(targetStart + at, source.getInt32(start + at, true), true)
  for (; at < length; at++) target.setUint8(targetStart + at, source.getUint8(start + at))
}
