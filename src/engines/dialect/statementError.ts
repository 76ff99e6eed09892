/** What a bad query rejects with. */
export interface QueryError extends Error {
  /** Offsets into the text of the query, where the engine tells them. `end` is exclusive. */
  position?: { start: number, end: number }
}

/** An engine's complaint about the statement `sql`. `offset` counts its UTF-16 units. */
export class StatementError extends Error {
  constructor(message: string, readonly sql: string, readonly offset: number | undefined, cause: unknown) {
    super(message, { cause })
  }
}

const TOKEN = /^(?:"(?:[^"]|"")*"|`[^`]*`|'(?:[^']|'')*'|[\p{L}\p{N}_$]+|.)/su

/** An error that marks the word at `offset`, or the last word if the query ends too early. */
export function errorAt(message: string, query: string, offset: number, cause?: unknown): QueryError {
  const text = query.trimEnd()
  const start = offset < text.length ? offset : Math.max(0, text.search(/(?<![\p{L}\p{N}_])[\p{L}\p{N}_]+$|.$/su))
  const end = start + (TOKEN.exec(text.slice(start))?.[0].length ?? 0)
  return Object.assign(new Error(message, { cause }), { position: { start, end } })
}

/** The lines of its own keep a comment at the end of the query from swallowing what follows. */
export function subquery(query: string): string {
  return `(\n${query}\n)`
}

/** Turns a complaint about a statement of ours into one about the user's query, which lies inside it. */
export function blameQuery(error: unknown, query: string): unknown {
  if (!(error instanceof StatementError)) return error
  const { message, sql, offset = -1, cause } = error
  const start = sql.indexOf(subquery(query)) + 2
  if (start < 2 || offset < start) return new Error(message, { cause })
  // The bracket is ours, so a message that names it would mislead.
  const ended = message.replace(/syntax error at or near "\)"/, 'syntax error at end of input')
  if (offset >= start + query.length) return /syntax error/i.test(message) ? errorAt(ended, query, query.length, cause) : new Error(message, { cause })
  return errorAt(message, query, offset - start, cause)
}

export function offsetOfCodePoint(text: string, codePoints: number): number {
  return Array.from(text).slice(0, codePoints).join('').length
}

export function offsetOfByte(text: string, bytes: number): number {
  return new TextDecoder('utf-8', { ignoreBOM: true }).decode(new TextEncoder().encode(text).subarray(0, bytes)).length
}
