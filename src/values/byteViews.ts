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
