import { columnTypeOf } from '../../table/checkArguments.js'
import type { ReadableFrame } from '../../table/contract.js'
import { scanRows } from '../../table/scanTable.js'
import { tableOf } from '../../table/tableOf.js'
import type { ColumnType } from '../../values/columnType.js'
import { entriesOf, isNested } from '../../values/formatValue.js'
import { CANDIDATES, ValueFit } from '../../values/inferType.js'

const DUCKDB_TYPES = (['int32', 'int64', 'int128', 'double', 'boolean', 'instant', 'binary'] as const).map(name => CANDIDATES[name])

/** Looks at the values of a column that are not null, and then gives its type. */
interface Survey { see?: (value: unknown) => void, type: () => ColumnType }

function untyped(): Survey {
  const fit = new ValueFit(DUCKDB_TYPES)
  return { see: value => { fit.add(value) }, type: () => fit.type() ?? { kind: 'string' } }
}

/** Older writers of Parquet do not say which bytes are text. The table shows those as text, so they are text to a query too. */
function typed(type: ColumnType): Survey {
  if (type.kind === 'binary') {
    const seen = new Set<string>()
    return { see: value => seen.add(typeof value), type: () => seen.size === 1 && seen.has('string') ? { kind: 'string' } : type }
  }
  const children = (type.children ?? []).map(({ name, type }) => ({ name, survey: typed(type) }))
  if (!children.some(({ survey }) => survey.see)) return { type: () => type }
  return {
    see(value) {
      if (!isNested(value)) return
      for (const [key, item] of entriesOf(value)) show(type.kind === 'struct' ? children.find(({ name }) => name === key)?.survey : children.at(-1)?.survey, item)
    },
    type: () => ({ ...type, children: children.map(({ name, survey }) => ({ name, type: survey.type() })) }),
  }
}

function show(survey: Survey | undefined, value: unknown): void {
  if (value !== null && value !== undefined) survey?.see?.(value)
}

/** The type of each column. Where the frame gives none, every value is looked at, and a column that no type fits is text. */
export async function frameTypes(frame: ReadableFrame, signal: AbortSignal): Promise<ColumnType[]> {
  const surveys = frame.header.map(name => {
    const type = columnTypeOf(frame, name)
    return type ? typed(type) : untyped()
  })
  const open = surveys.filter(({ see }) => see)
  if (open.length > 0) {
    for await (const rows of scanRows(tableOf(frame), { columns: frame.header.filter((_, index) => surveys[index].see), signal })) {
      for (const row of rows) open.forEach((survey, index) => { show(survey, row[index]) })
    }
  }
  return surveys.map(survey => survey.type())
}
