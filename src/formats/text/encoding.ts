/** Bytes 0x80 to 0x9f in windows-1252. Some versions of Node decode them as control characters. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ'
/** In a `byteString`: one well-formed UTF-8 character beyond ASCII. */
const UTF8_SEQUENCE = [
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

/** Bytes from the first one beyond ASCII that a guess looks at. */
const SAMPLE_BYTES = 64 * 1024

/** A word of an alphabet that has its capitals below 0xe0 and its small letters above, apart from any Latin letter. */
const CASED_WORD = /(?<![a-zA-Z\xc0-\xff])(?:[\xa8\xb2\xc0-\xdf]?[\xb3\xb8\xba\xbf\xe0-\xff]{2,}|[\xc0-\xdf]{3,})(?![a-zA-Z\x80-\x83\xa1-\xaa\xc0-\xff])/g

/** For each code page, the bytes of its usual text. Where two fit equally, the earlier one is the likelier. */
const CODE_PAGES: [encoding: string, usual: RegExp][] = [
  ['windows-1252', /(?<![\x80-\xff])(?:[\x80\x84\x85\x8a\x8c\x8e\x91-\x97\x99\x9a\x9c\x9e-\xff]|(?<=[a-zA-Z])[\x8a-\xff]{2,3}|[\xa3\xaf\xc0-\xff][\x9a-\xff]{1,2}(?=[a-z]))(?![\x80-\xff])/g],
  ['euc-kr', /(?<![\x80-\xff])(?:[\xa1\xa3\xb0-\xc8][\xa1-\xfe])+(?![\x80-\xff])/g],
  ['windows-1251', CASED_WORD],
  ['windows-1253', /(?<![a-zA-Z\x80-\xff])[\xa2\xb8-\xd9]?[\xdc-\xfe]{2,}(?![a-zA-Z\x80-\xff])/g],
  ['shift_jis', /[\x81-\x83\x88-\x98][\x40-\x7e\x80-\xfc]/g],
  ['gbk', /[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/g],
  ['big5', /[\xa1\xa4-\xc6][\x40-\x7e\xa1-\xfe]/g],
]

function countHighBytes(text: string): number {
  return text.replace(/[^\x80-\xff]+/g, '').length
}

function highBytesIn(sample: string, pattern: RegExp): number {
  return countHighBytes(sample.match(pattern)?.join('') ?? '')
}

/** The Latin code pages differ in a few letters, which in windows-1252 would be signs inside a word or an odd company. */
function latinCodePage(sample: string): string {
  const isPolish = /[a-zA-Z][\xa5\xb3\xb9\xbf\x9d\x9f][a-z\xb9\xea\xf3]|\xa3\xf3d/.test(sample)
  const isCzech = /[\xec\xf8]/.test(sample) && /[\x9a\x9e\xfd]|\xf8[\xe1\xed]/.test(sample) && !/[\xe5\xe6\xf0]/.test(sample)
  if (isPolish || isCzech) return 'windows-1250'
  return /[\xdd\xde\xf0\xfd\xfe]/.test(sample) && !/[\xe1\xe6\xed\xf3\xfa]/.test(sample) ? 'windows-1254' : 'windows-1252'
}

/** The likeliest encoding of bytes that are not all valid UTF-8. It is still UTF-8 if most of them are. */
export function guessCodePage(bytes: Uint8Array): string {
  const start = Math.max(0, bytes.findIndex(byte => byte > 0x7f) - 1)
  const sample = byteString(bytes.subarray(start, start + SAMPLE_BYTES))
  // By chance, up to half the bytes of Chinese or Korean text form UTF-8 too, but never whole runs of them.
  const wholeRuns = new RegExp(`(?<![\\x80-\\xff])(?:${UTF8_SEQUENCE})+(?![\\x80-\\xff])`, 'g')
  if (highBytesIn(sample, wholeRuns) * 2 > countHighBytes(sample)) return 'utf-8'
  const scores = CODE_PAGES.map(([, usual]) => highBytesIn(sample, usual))
  const [encoding] = CODE_PAGES[scores.indexOf(Math.max(...scores))]
  return encoding === 'windows-1252' ? latinCodePage(sample) : encoding
}

/** What a file's first bytes settle about its encoding. With none, it is ASCII so far, UTF-8 or a code page. */
export interface MarkedEncoding {
  encoding?: string
  /** The length of the byte-order mark. */
  textStart: number
}

export function markedEncoding(head: Uint8Array, given: string | undefined): MarkedEncoding {
  const start = byteString(head.subarray(0, 512))
  const mark = ([['\xef\xbb\xbf', 'utf-8'], ['\xff\xfe', 'utf-16le'], ['\xfe\xff', 'utf-16be']] as const).find(([bytes]) => start.startsWith(bytes))
  const encoding = given === undefined ? undefined : new TextDecoder(given).encoding
  // The label "utf-16" means either byte order.
  if (mark && (!encoding || encoding.slice(0, 6) === mark[1].slice(0, 6))) return { encoding: mark[1], textStart: mark[0].length }
  if (encoding) return { encoding, textStart: 0 }
  const zeros = [0, 0]
  for (let index = 0; index < start.length; index++) if (head[index] === 0) zeros[index % 2]++
  // In UTF-16, every ASCII character has a zero on the same side.
  if (Math.max(...zeros) * 4 < start.length || Math.min(...zeros) * 32 > start.length || start.length < 4) return { textStart: 0 }
  return { encoding: zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be', textStart: 0 }
}
