/** White space, comments, a byte-order mark, the record separator of RFC 7464, and the fence of copied code. */
const GAP = /(?:[\s\x1e]+|\/\/.*|\/\*[^]*?\*\/|```.*)*/y // eslint-disable-line no-control-regex
const SCALAR = /[^\s,:[\]{}"]*/y
const [QUOTE, SLASH, BACKSLASH, OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = Array.from('"/\\[]{}', sign => sign.charCodeAt(0))

function matchEnd(pattern: RegExp, text: string, from: number): number {
  pattern.lastIndex = from
  return pattern.test(text) ? pattern.lastIndex : from
}

export function skipGap(text: string, from: number): number {
  return matchEnd(GAP, text, from)
}

function stringEnd(text: string, open: number): number {
  for (let at = text.indexOf('"', open + 1); at >= 0; at = text.indexOf('"', at + 1)) {
    let before = at
    while (text.charCodeAt(before - 1) === BACKSLASH) before--
    if ((at - before) % 2 === 0) return at + 1
  }
  return -1
}

function commentEnd(text: string, slash: number): number {
  const end = skipGap(text, slash)
  return end > slash ? end : text[slash + 1] === '*' ? -1 : slash + 1
}

/** Where the value at `start` ends, by its brackets and quotes alone. -1 if the text may end first. */
export function valueEnd(text: string, start: number): number {
  const first = text.charCodeAt(start)
  if (first === QUOTE) return stringEnd(text, start)
  // A comment that closes has been skipped.
  if (text.startsWith('/*', start)) return -1
  if (first !== OPEN_LIST && first !== OPEN_OBJECT) {
    const end = Math.max(start + 1, matchEnd(SCALAR, text, start))
    return end < text.length ? end : -1
  }
  for (let at = start, depth = 0; at >= 0 && at < text.length;) {
    const code = text.charCodeAt(at)
    if (code === OPEN_LIST || code === OPEN_OBJECT) depth++
    else if ((code === CLOSE_LIST || code === CLOSE_OBJECT) && --depth === 0) return at + 1
    at = code === QUOTE ? stringEnd(text, at) : code === SLASH ? commentEnd(text, at) : at + 1
  }
  return -1
}

export interface Spans {
  /** The start and the end of each whole value. */
  values: [number, number][]
  /** Where the walk stopped: at a value that is not whole, at the bracket that closes the array, or at the end. */
  stop: number
}

/** The values that follow each other from `from` on. With `joinsArrays`, one array goes on where another closed. */
export function valueSpans(text: string, from: number, joinsArrays: boolean): Spans {
  const values: [number, number][] = []
  for (let at = skipGap(text, from); ; at = skipGap(text, at)) {
    if (text[at] === ',') {
      at++
    } else if (text[at] === ']') {
      const next = skipGap(text, at + 1)
      if (!joinsArrays || text[next] !== '[') return { values, stop: at }
      at = next + 1
    } else {
      const end = at < text.length ? valueEnd(text, at) : -1
      if (end < 0) return { values, stop: at }
      values.push([at, end])
      at = end
    }
  }
}
