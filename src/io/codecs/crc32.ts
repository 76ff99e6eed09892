/** Four tables of 256, so that the sum moves four bytes at a time. Made on first use. */
let tables: Int32Array | undefined

function makeTables(): Int32Array {
  const made = new Int32Array(4 * 256)
  for (let index = 0; index < made.length; index++) {
    let crc = index < 256 ? index : made[index - 256]
    for (let bit = 0; bit < 8; bit++) crc = crc >>> 1 ^ (crc & 1 ? 0xedb88320 : 0)
    made[index] = crc
  }
  return made
}

/** The CRC-32 of gzip, as a signed number. `previous` is that of the bytes before these. */
export function crc32(bytes: Uint8Array, previous = 0): number {
  const table = tables ??= makeTables()
  let crc = ~previous
  let index = 0
  for (; index + 4 <= bytes.length; index += 4) {
    crc ^= bytes[index] | bytes[index + 1] << 8 | bytes[index + 2] << 16 | bytes[index + 3] << 24
    crc = table[768 + (crc & 255)] ^ table[512 + (crc >>> 8 & 255)] ^ table[256 + (crc >>> 16 & 255)] ^ table[crc >>> 24]
  }
  for (; index < bytes.length; index++) crc = crc >>> 8 ^ table[(crc ^ bytes[index]) & 255]
  return ~crc
}
