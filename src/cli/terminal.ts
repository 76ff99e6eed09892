/** What a terminal would obey rather than show: C0, DEL and C1, line separators, and the marks that reorder text. */
const CONTROL = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu
const SHORT_ESCAPES: Partial<Record<string, string>> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' }

/** Text with its control characters written as JSON writes them, except those in `kept`. */
export function printable(text: string, kept = ''): string {
  return text.replace(CONTROL, mark => kept.includes(mark) ? mark : SHORT_ESCAPES[mark] ?? `\\u${mark.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** A message on stderr. It may quote a file's names or values, so it is made printable. */
export function say(message: string): void {
  process.stderr.write(`hightable: ${printable(message, '\n')}\n`)
}
