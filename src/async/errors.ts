// What to make of a thrown value. Apart from abort.ts, because the table needs only this before it draws.

export function isAbortError(error: unknown): boolean {
  return (error as { name?: unknown } | null | undefined)?.name === 'AbortError'
}

export function toError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown
  const message = (thrown as { message?: unknown } | null | undefined)?.message
  return new Error(typeof message === 'string' ? message : String(thrown), { cause: thrown })
}
