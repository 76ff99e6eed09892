import type { FormatOptions } from '../formatOptions.js'
import { skipGap, valueEnd } from './jsonSpans.js'

/** How the records of a JSON file follow each other. */
export type JsonLayout =
  | { kind: 'lines' }
  /** Values one after another, each on as many lines as it likes. */
  | { kind: 'sequence' }
  /** `start` is just inside the array's bracket, and `path` leads there. */
  | { kind: 'array', start: number, path: string[] }

interface FoundArray { start: number, length: number, path: string[] }

/** Objects inside each other in which an array of records is looked for. */
const MAX_WRAPPERS = 4

/** The keys of the object at `open` and where their values lie. The last may run past the end of the text. */
function* members(text: string, open: number): Generator<{ key: string, start: number, end: number }> {
  for (let at = skipGap(text, open + 1); text[at] === '"';) {
    const keyEnd = valueEnd(text, at)
    if (keyEnd < 0) return
    const start = skipGap(text, skipGap(text, keyEnd) + 1)
    const end = valueEnd(text, start)
    yield { key: keyText(text.slice(at, keyEnd)), start, end: end < 0 ? text.length : end }
    if (end < 0) return
    at = skipGap(text, skipGap(text, end) + 1)
  }
}

function keyText(spelling: string): string {
  try {
    return JSON.parse(spelling) as string
  } catch {
    return spelling
  }
}

/** The array at `wanted`, or with no such path each array of objects. */
function* arraysIn(text: string, open: number, path: string[], wanted: string[] | undefined): Generator<FoundArray> {
  for (const { key, start, end } of members(text, open)) {
    if (wanted && key !== wanted[path.length]) continue
    const inner = [...path, key]
    const fits = wanted ? inner.length === wanted.length : text[skipGap(text, start + 1)] === '{'
    if (text[start] === '[' && fits) yield { start: start + 1, length: end - start, path: inner }
    else if (text[start] === '{' && inner.length < (wanted?.length ?? MAX_WRAPPERS)) yield* arraysIn(text, start, inner, wanted)
  }
}

function hasObjectPerLine(head: string, start: number): boolean {
  // It does not ask that the first line be sound: a file may begin with a record that was cut.
  return /^\{.*(?<![[:\s])[ \t]*[\r\n]\s*\{/.test(head.slice(start)) && !/^.*\[\s*\{.*\},[ \t]*[\r\n]/.test(head.slice(start, start + 4096))
}

/** Whether `jsonLayout` would say the same of a longer start of the file. */
export function showsLayout(head: string): boolean {
  const start = skipGap(head, 0)
  if (head[start] === '[' || hasObjectPerLine(head, start)) return true
  const end = valueEnd(head, start)
  return end >= 0 && skipGap(head, end) < head.length
}

export function jsonLayout(head: string, { format, recordsPath }: FormatOptions): JsonLayout {
  if (format === 'jsonl') return { kind: 'lines' }
  const start = skipGap(head, 0)
  const end = valueEnd(head, start)
  const isFollowed = end >= 0 && skipGap(head, end) < head.length
  const endsLine = isFollowed && !/[\r\n]/.test(head.slice(start, end)) && /^,?[ \t]*[\r\n]/.test(head.slice(end, end + 100))
  if (recordsPath?.length) {
    const [found] = head[start] === '{' ? arraysIn(head, start, [], recordsPath) : [] as (FoundArray | undefined)[]
    if (!found) throw new Error(`The JSON has no array at the recordsPath ${JSON.stringify(recordsPath)}.`)
    return { kind: 'array', start: found.start, path: found.path }
  }
  if (head[start] === '[' && (!isFollowed || format === 'json' || head[skipGap(head, start + 1)] === '{')) return { kind: 'array', start: start + 1, path: [] }
  if (endsLine || end < 0 && hasObjectPerLine(head, start)) return { kind: 'lines' }
  if (isFollowed || recordsPath || head[start] !== '{') return { kind: 'sequence' }
  // An array is the table only if it is most of the object, as in the answer of an API.
  const found = [...arraysIn(head, start, [], undefined)].sort((a, b) => b.length - a.length).at(0)
  return found && found.length * 3 > head.length - start ? { kind: 'array', start: found.start, path: found.path } : { kind: 'sequence' }
}
