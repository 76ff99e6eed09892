import { decoding } from '../damage.js'
import type { Field } from '../schema/fields.js'
import { decodeVariant } from './variant.js'

/** A variant, or one field or item of it, as it is stored: encoded in `value`, in ordinary columns under `typed_value`, or some of each. */
type Stored = { value?: unknown, typed_value?: unknown } | null

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Uint8Array)
}

/** Gives `undefined` where nothing is stored, which for the field of an object differs from null. */
function rebuild(stored: Stored, field: Field, metadata: Uint8Array): unknown {
  if (field.shape !== 'struct' && field.shape !== 'variant') throw new Error('a shredded part is not a group')
  const { value = null, typed_value: typed = null } = stored ?? {}
  if (value !== null && !(value instanceof Uint8Array)) throw new Error('its value is not binary')
  const encoded = value ? decodeVariant(metadata, value) : undefined
  const typedField = field.children.find(({ name }) => name === 'typed_value')
  if (typed === null || !typedField) return encoded

  if (typedField.shape !== 'struct') {
    if (value) throw new Error('it has two values')
    return typedField.shape === 'list' ? (typed as Stored[]).map(item => rebuild(item, typedField.children[0], metadata) ?? null) : typed
  }
  if (value && !isObject(encoded)) throw new Error('it is both an object and something else')
  const entries = new Map(Object.entries(encoded ?? {}))
  for (const child of typedField.children) {
    const item = rebuild((typed as Record<string, Stored>)[child.name], child, metadata)
    if (item === undefined) entries.delete(child.name)
    else entries.set(child.name, item)
  }
  // Encoded objects list their fields by name. A value has to read the same however it was shredded.
  return Object.fromEntries([...entries].sort(([a], [b]) => a < b ? -1 : 1))
}

/** The value of a variant field, from the struct that it is stored as. */
export function unshred(stored: Record<string, unknown>, field: Field): unknown {
  return decoding('a variant', () => {
    if (stored.metadata === null && (stored.value ?? stored.typed_value ?? null) === null) return null
    if (!(stored.metadata instanceof Uint8Array)) throw new Error('it has no metadata')
    return rebuild(stored, field, stored.metadata) ?? null
  })
}
