/** Bytes 0x80 to 0x9f in windows-1252. Some versions of Node decode them as control characters. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'
/** In a `byteString`: one well-formed UTF-8 character beyond ASCII. */
export const UTF8_SEQUENCE = [
  /[\xc2-\xdf][\x80-\xbf]/,
  /(?:\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf])[\x80-\xbf]/,
  /(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}/,
].map(({ source }) => source).join('|')

/** One character for each byte, so that patterns can match bytes. */
export function byteString(bytes: Uint8Array): string {
  let text = ''
  for (let start = 0; start < bytes.length; start += 8192) text += String.fromCharCode(...bytes.subarray(start, start + 8192))
  return text
}

function withWindowsSigns(text: string): string {
  return text.replace(/[\x80-\x9f]/g, control => WINDOWS_1252[control.charCodeAt(0) - 0x80])
}

/** `undefined` if some bytes are not valid in the encoding. */
export function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    const text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes)
    return encoding === 'windows-1252' ? withWindowsSigns(text) : text
  } catch {
    return undefined
  }
}

/** Where the bytes may end inside a character, or be invalid. */
export function decodeRoughly(bytes: Uint8Array, encoding: string): string {
  const text = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes)
  return encoding === 'windows-1252' ? withWindowsSigns(text) : text
}

/** A byte that is out of place in UTF-8 was most likely pasted in from windows-1252, and reading it so loses nothing. */
export function decodeFlawed(bytes: Uint8Array, encoding: string): string {
  if (encoding !== 'utf-8') return decodeRoughly(bytes, encoding)
  const decoder = new TextDecoder(encoding, { ignoreBOM: true })
  return byteString(bytes).replace(new RegExp(`${UTF8_SEQUENCE}|[\\x80-\\x9f]`, 'g'), (found: string, at: number) => {
    return found.length === 1 ? withWindowsSigns(found) : decoder.decode(bytes.subarray(at, at + found.length))
  })
}
