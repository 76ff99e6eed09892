/** A stretch of the query's text, as squirreling's nodes and errors name it. */
export interface Span { positionStart: number, positionEnd: number }

/** What a bad query rejects with. */
export interface SqlError extends Error {
  /** Offsets into the query's text. `end` is exclusive. */
  position?: { start: number, end: number }
}

export function queryError(message: string, { positionStart, positionEnd }: Span): Error {
  return Object.assign(new Error(message), { positionStart, positionEnd })
}

/** Gives an error that names a span its `position`, and a line and column in its message. Any other stays as it is. */
export function located(error: unknown, query: string): unknown {
  const { positionStart: start, positionEnd: end } = Object(error) as Partial<Span>
  if (!(error instanceof Error) || start === undefined || end === undefined) return error
  const lines = query.slice(0, start).split('\n')
  const text = error.message.replace(/ (starting )?at position \d+/, '').replace(/\.$/, '')
  const message = `${text} (line ${lines.length}, column ${lines[lines.length - 1].length + 1}).`
  return Object.assign(new Error(message), { position: { start, end: Math.max(start, end) } })
}
