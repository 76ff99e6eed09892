/** Names what was given in place of a client or an engine. Never by its content: a connection string or a pool holds a password. */
export function kindOf(value: unknown): string {
  if (value === null || value === undefined) return String(value)
  if (typeof value !== 'object') return `a ${typeof value}`
  const name = (Object(value.constructor) as { name?: string }).name
  return name && name !== 'Object' ? `an instance of ${name}` : 'a plain object'
}
