import type { Aggregate, DataFrame, Group } from 'hightable'
import { useState, type ReactElement, type ReactNode } from 'react'
import { Tool } from '../ui/Tool.js'
import { isNumberType, typeOf } from '../workspace/filters.js'
import type { SummaryChoice } from '../workspace/workspace.js'
import { columnOf, OP_NAMES } from './summary.js'

type Columns = Pick<DataFrame, 'header' | 'columnTypes'>
type DatePart = Exclude<Exclude<Group, string>['by'], number>

const DAY_PARTS: DatePart[] = ['year', 'quarter', 'month', 'week', 'day', 'weekday']
const DATE_PARTS: Partial<Record<string, DatePart[]>> = { date: DAY_PARTS, timestamp: [...DAY_PARTS, 'hour', 'hour of day'] }

/** The width applies on Enter, or when the field is left. */
function BinWidth({ column, width, onChange }: { column: string, width: number | undefined, onChange: (width: number | undefined) => void }): ReactElement {
  const [draft, setDraft] = useState<string>()

  function apply(): void {
    if (draft !== undefined && draft !== String(width ?? '')) onChange(draft.trim() === '' ? undefined : Number(draft))
    setDraft(undefined)
  }

  return (
    <input
      inputMode="decimal"
      aria-label={`Bin width of ${column}`}
      placeholder="bin width"
      value={draft ?? width ?? ''}
      onChange={({ target }) => { setDraft(target.value) }}
      onBlur={apply}
      onKeyDown={({ key }) => { if (key === 'Enter') apply() }}
    />
  )
}

function GroupFields({ group, columns, onChange }: { group: Group, columns: Columns, onChange: (group: Group) => void }): ReactNode {
  const column = columnOf(group)
  const type = typeOf(columns, column)
  const by = typeof group === 'string' ? undefined : group.by
  const parts = DATE_PARTS[type?.kind ?? '']
  const setBy = (next: typeof by): void => { onChange(next === undefined ? column : { column, by: next }) }
  if (isNumberType(type)) return <BinWidth column={column} width={typeof by === 'number' ? by : undefined} onChange={setBy} />
  return parts && (
    <select aria-label={`Bucket of ${column}`} value={by ?? ''} onChange={({ target }) => { setBy(parts.find(part => part === target.value)) }}>
      <option value="">each value</option>
      {parts.map(part => <option key={part}>{part}</option>)}
    </select>
  )
}

function ValueFields({ value: { op, column }, columns, onChange }: { value: Aggregate, columns: Columns, onChange: (value: Aggregate) => void }): ReactNode {
  if (column === undefined) return null
  const type = typeOf(columns, column)
  const takesSums = !type || type.kind === 'json' || isNumberType(type)
  const ops = Object.entries(OP_NAMES).filter(([name]) => takesSums || !['sum', 'avg', 'median'].includes(name))
  return (
    <select aria-label={`Aggregate of ${column}`} value={op} onChange={({ target }) => { onChange({ op: target.value as Aggregate['op'], column }) }}>
      {ops.map(([name, label]) => <option key={name} value={name}>{label}</option>)}
    </select>
  )
}

interface ShelfProps<Item> {
  label: string
  items: Item[]
  /** What can be added, by name. */
  offers: [string, Item][]
  nameOf: (item: Item) => string
  fields: (item: Item, onChange: (item: Item) => void) => ReactNode
  onChange: (items: Item[]) => void
}

function Shelf<Item>({ label, items, offers, nameOf, fields, onChange }: ShelfProps<Item>): ReactElement {
  function remove(at: number, button: HTMLElement): void {
    button.closest('.shelf')?.querySelector<HTMLElement>(':scope > div > select')?.focus()
    onChange(items.filter((_, other) => other !== at))
  }

  return (
    <div role="group" className="shelf" aria-label={label}>
      <span className="muted">{label}</span>
      <div>
        {items.map((item, at) => (
          <span key={at} className="shelved">
            <b title={nameOf(item)}>{nameOf(item)}</b>
            {fields(item, next => { onChange(items.map((old, other) => other === at ? next : old)) })}
            <Tool icon="close" label={`Remove ${nameOf(item)} from ${label}`} isIconOnly onClick={({ currentTarget }) => { remove(at, currentTarget) }} />
          </span>
        ))}
        <select aria-label={`Add to ${label}`} value="" onChange={({ target }) => { onChange([...items, offers[Number(target.value)][1]]) }}>
          <option value="" hidden>Add…</option>
          {offers.map(([name], at) => <option key={at} value={at}>{name}</option>)}
        </select>
      </div>
    </div>
  )
}

interface SummaryFormProps { columns: Columns, choice: SummaryChoice, onChange: (choice: SummaryChoice) => void }

export function SummaryForm({ columns, choice, onChange }: SummaryFormProps): ReactElement {
  const { rows, pivot, values } = choice
  const groups = {
    offers: columns.header.map((column): [string, Group] => [column, DATE_PARTS[typeOf(columns, column)?.kind ?? ''] ? { column, by: 'month' } : column]),
    nameOf: columnOf,
    fields: (group: Group, change: (group: Group) => void) => <GroupFields group={group} columns={columns} onChange={change} />,
  }
  const valueOffers = columns.header.map((column): [string, Aggregate] => [column, { op: isNumberType(typeOf(columns, column)) ? 'sum' : 'distinct', column }])
  return (
    <div className="shelves">
      <Shelf label="Rows" {...groups} items={rows} onChange={next => { onChange({ ...choice, rows: next }) }} />
      <Shelf label="Columns" {...groups} items={pivot === undefined ? [] : [pivot]} onChange={next => { onChange({ ...choice, pivot: next.at(-1) }) }} />
      <Shelf<Aggregate>
        label="Values"
        items={values}
        offers={[['count of rows', { op: 'count' }], ...valueOffers]}
        nameOf={({ column }) => column ?? 'count of rows'}
        fields={(value, change) => <ValueFields value={value} columns={columns} onChange={change} />}
        onChange={next => { onChange({ ...choice, values: next }) }}
      />
    </div>
  )
}
