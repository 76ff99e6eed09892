import { formatValue, type Changes, type ColumnType, type EditableDataFrame } from 'hightable'
import { useMemo, type ReactElement, type ReactNode } from 'react'
import { Paged } from '../ui/Paged.js'
import { grouped, typeName } from '../ui/text.js'
import { typeOf } from '../workspace/filters.js'

const SHOWN_CHARACTERS = 80

type Some = NonNullable<Parameters<EditableDataFrame['revert']>[0]>
type Item = { [List in keyof Some]-?: { list: List, change: Changes[List][number] } }[keyof Some]

/** Near enough to the value for its text. */
function unwrapped(encoded: unknown): unknown {
  if (typeof encoded !== 'object' || encoded === null) return encoded
  if (Array.isArray(encoded)) return encoded.map(unwrapped)
  const [[form, content]] = Object.entries(encoded) as [string, unknown][]
  if (form === 'object') return Object.fromEntries(Object.entries(content as object).map(([name, item]) => [name, unwrapped(item)]))
  return form === 'bigint' ? BigInt(content as string) : unwrapped(content)
}

function textOf(encoded: unknown, type: ColumnType | undefined): string {
  const text = encoded === '' ? '""' : formatValue(unwrapped(encoded), type)
  return text.length > SHOWN_CHARACTERS ? `${text.slice(0, SHOWN_CHARACTERS)}…` : text
}

const rowName = (rowNumber: number | undefined): string => rowNumber === undefined ? 'A row' : `Row ${grouped(rowNumber + 1)}`

function describe({ list, change }: Item, frame: EditableDataFrame): { name: string, what: ReactNode, at?: { rowNumber: number, column?: string } } {
  switch (list) {
    case 'columns': return { name: `Column ${change.name}`, what: `added, ${typeName(change.type)}` }
    case 'removed': return { name: rowName(change.rowNumber), what: 'deleted' }
    case 'inserted': return { name: rowName(change.rowNumber), what: 'added', at: change.rowNumber === undefined ? undefined : { rowNumber: change.rowNumber } }
    case 'edits': {
      const type = typeOf(frame, change.column)
      const what = <>{change.previous !== undefined && <><del>{textOf(change.previous, type)}</del> → </>}<ins>{textOf(change.value, type)}</ins></>
      return { name: `${rowName(change.rowNumber)}, ${change.column}`, what, at: change }
    }
  }
}

interface ChangeListProps {
  frame: EditableDataFrame
  changes: Changes | undefined
  onGo: (rowNumber: number, column: string | undefined) => void
}

export function ChangeList({ frame, changes, onGo }: ChangeListProps): ReactElement {
  const items = useMemo(() => (['columns', 'edits', 'inserted', 'removed'] as const).flatMap(list => (changes?.[list] ?? []).map(change => ({ list, change }) as Item)), [changes])
  if (items.length === 0) return <p role="status" className="muted">Nothing differs from the file.</p>
  return (
    <>
      <button type="button" className="button" onClick={() => { frame.revert() }}>Revert all</button>
      <Paged items={items}>
        {shown => (
          <ul className="change-list">
            {shown.map((item, index) => {
              const { name, what, at } = describe(item, frame)
              return (
                <li key={index}>
                  <div>
                    {at ? <button type="button" className="link" onClick={() => { onGo(at.rowNumber, at.column) }}>{name}</button> : name}
                    <div className="muted">{what}</div>
                  </div>
                  <button type="button" className="button" aria-label={`Revert ${name}`} onClick={() => { frame.revert({ [item.list]: [item.change] }) }}>Revert</button>
                </li>
              )
            })}
          </ul>
        )}
      </Paged>
    </>
  )
}
