export function bytesOfHex(hex: string): Uint8Array {
  const bytes = new Uint8Array(hex.length / 2)
  // The low four bits of a letter, in either case, are 9 less than its worth.
  const digit = (at: number): number => (hex.charCodeAt(at) & 15) + (hex.charCodeAt(at) > 57 ? 9 : 0)
  for (let index = 0; index < bytes.length; index++) bytes[index] = digit(2 * index) << 4 | digit(2 * index + 1)
  return bytes
}
