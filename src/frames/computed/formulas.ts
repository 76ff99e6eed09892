import { toError } from '../../async/errors.js'
import { shown } from '../../table/checkFrame.js'
import type { AnyRow } from '../../table/rowTypes.js'
import type { ColumnType } from '../../values/columnType.js'

export interface ComputedColumn<Record = AnyRow, Value = unknown> {
  /** The columns that `value` reads. Its own name means the source's column of that name. */
  from: readonly string[]
  /** It has to give the same for the same record. */
  value(record: Record): Value
  type?: ColumnType
}

/** How a column comes from those of the source. */
export interface Formula {
  /** The source's columns that it reads, through other computed columns too. */
  inputs: string[]
  /** The computed columns that it goes through, itself included. */
  uses: string[]
  type: ColumnType | undefined
  compute(read: (input: string) => unknown): unknown
}

export function missingInputError(input: string, name: string | null): Error {
  return new RangeError(`There is no column named ${shown(input)} to compute ${shown(name)} from.`)
}

function setField(record: Record<string, unknown>, name: string, value: unknown): void {
  if (name === '__proto__') Object.defineProperty(record, name, { value, enumerable: true })
  else record[name] = value
}

/** Checks the columns against the source's header. One that is empty has yet to get its columns. */
export function formulasOf(columns: Readonly<Record<string, ComputedColumn>>, header: readonly string[]): Map<string, Formula> {
  const given: unknown = columns
  if (typeof given !== 'object' || given === null || Array.isArray(given)) throw new TypeError(`Computed columns are { [name]: { from, value } }, not ${shown(given)}.`)
  const formulas = new Map<string, Formula>()

  function resolve(name: string, path: string[]): Formula {
    if (path.includes(name)) throw new Error(`Computed columns depend on each other: ${[...path.slice(path.indexOf(name)), name].map(shown).join(' from ')}.`)
    const known = formulas.get(name)
    if (known) return known
    const column = columns[name]
    const { from, value } = Object(column) as { from?: unknown, value?: unknown }
    if (!Array.isArray(from) || typeof value !== 'function') throw new TypeError(`The computed column ${shown(name)} needs an array \`from\` and a function \`value\`.`)
    const parts = column.from.map(part => {
      if (part !== name && Object.hasOwn(columns, part)) return { part, formula: resolve(part, [...path, name]) }
      if (header.length === 0 || header.includes(part)) return { part }
      throw part === name ? new Error(`The computed column ${shown(name)} depends on itself.`) : missingInputError(part, name)
    })
    const formula: Formula = {
      inputs: [...new Set(parts.flatMap(({ part, formula }) => formula?.inputs ?? [part]))],
      uses: [...new Set([name, ...parts.flatMap(({ formula }) => formula?.uses ?? [])])],
      type: column.type,
      compute(read) {
        const record = {}
        for (const { part, formula } of parts) setField(record, part, formula ? formula.compute(read) : read(part))
        try {
          return column.value(record)
        } catch (cause) {
          throw new Error(`The column ${shown(name)} could not be computed from ${shown(record)}: ${toError(cause).message}`, { cause })
        }
      },
    }
    formulas.set(name, formula)
    return formula
  }

  return new Map(Object.keys(columns).map(name => [name, resolve(name, [])]))
}
