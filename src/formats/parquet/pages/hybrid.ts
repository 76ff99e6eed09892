/**
 * Decodes the RLE/bit-packed hybrid that holds levels and dictionary indices: passes over `skip` values run by run,
 * then fills `output`. Gives false if `bytes` ends first.
 */
export function readHybrid(bytes: Uint8Array, bitWidth: number, skip: number, output: Uint8Array | Uint32Array): boolean {
  if (bitWidth === 0) return true
  const valueBytes = bitWidth + 7 >>> 3
  let offset = 0
  let written = 0
  while (written < output.length) {
    let header = 0
    for (let scale = 1, byte = 0x80; byte >= 0x80; scale *= 0x80) {
      if (offset >= bytes.length || scale > 2 ** 28) return false
      byte = bytes[offset++]
      header += (byte & 0x7f) * scale
    }
    const isPacked = header % 2 === 1
    const runLength = isPacked ? (header - 1) * 4 : header / 2
    const skipped = Math.min(skip, runLength)
    const count = Math.min(runLength - skipped, output.length - written)
    skip -= skipped
    if (isPacked) {
      if (offset + Math.ceil((skipped + count) * bitWidth / 8) > bytes.length) return false
      if (count > 0) unpack(bytes, offset * 8 + skipped * bitWidth, bitWidth, output, written, written + count)
      offset += runLength / 8 * bitWidth
    } else {
      if (offset + valueBytes > bytes.length) return false
      let value = 0
      for (let byte = 0; byte < valueBytes; byte++) value |= bytes[offset++] << byte * 8
      output.fill(value, written, written + count)
    }
    written += count
  }
  return true
}

function unpack(bytes: Uint8Array, firstBit: number, bitWidth: number, output: Uint8Array | Uint32Array, start: number, end: number): void {
  const mask = -1 >>> 32 - bitWidth
  let offset = Math.floor(firstBit / 8)
  let shift = firstBit % 8
  if (bitWidth <= 23) {
    // The bits that are read and not yet used fit in one small integer.
    for (let index = start, bits = bytes[offset++] >> shift, have = 8 - shift; index < end; index++, bits >>= bitWidth, have -= bitWidth) {
      for (; have < bitWidth; have += 8) bits |= bytes[offset++] << have
      output[index] = bits & mask
    }
    return
  }
  for (let index = start; index < end; index++) {
    let value = bytes[offset] >>> shift
    for (let have = 8 - shift, next = offset + 1; have < bitWidth; have += 8) value |= bytes[next++] << have
    output[index] = value & mask
    shift += bitWidth
    offset += shift >>> 3
    shift &= 7
  }
}
