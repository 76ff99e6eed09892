import { formatValue, type ColumnType } from 'hightable'
import { useState, type ReactElement } from 'react'
import { Disclosure } from '../ui/Disclosure.js'
import { Paged } from '../ui/Paged.js'
import { counted, grouped } from '../ui/text.js'
import { Bytes } from './Bytes.js'

const FIRST_CHARACTERS = 20_000
/** Levels of a tree that are open at first. */
const OPEN_DEPTH = 2

interface ValueProps { value: unknown, type: ColumnType | undefined, depth: number }

export function LongText({ text }: { text: string }): ReactElement {
  const [length, setLength] = useState(FIRST_CHARACTERS)
  if (text === '') return <span className="muted">Empty text</span>
  return (
    <>
      <span className="text" dir="auto">{text.length > length ? text.slice(0, length).replace(/[\ud800-\udbff]$/, '') : text}</span>
      {text.length > length && (
        <button type="button" className="link" onClick={() => { setLength(length * 4) }}>Show more ({grouped(text.length - length)} characters left)</button>
      )}
    </>
  )
}

function isBranch(value: unknown): value is object {
  return Array.isArray(value) || typeof value === 'object' && value !== null && [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null)
}

function size(branch: object): string {
  return Array.isArray(branch) ? counted(branch.length, 'item') : counted(Object.keys(branch).length, 'field')
}

function Branch({ value, type, depth }: ValueProps & { value: object }): ReactElement {
  const keys = Object.keys(value)

  function entry(key: string): ReactElement {
    const item = (value as Record<string, unknown>)[key]
    const child = type?.kind === 'struct' ? type.children?.find(({ name }) => name === key) : type?.children?.at(-1)
    const content = <Value value={item} type={child?.type} depth={depth + 1} />
    const name = <span className="key">{key}</span>
    if (!isBranch(item)) return <li key={key} className="leaf">{name}<div>{content}</div></li>
    const isOpen = depth + 1 < OPEN_DEPTH && keys.length <= 20
    return <li key={key}><Disclosure summary={<>{name} <span className="muted">{size(item)}</span></>} isOpenAtFirst={isOpen}>{() => content}</Disclosure></li>
  }

  return keys.length === 0 ? <span className="muted">{size(value)}</span> : <Paged items={keys}>{shown => <ul className="tree">{shown.map(entry)}</ul>}</Paged>
}

/** All of a value: text, a tree, or bytes. What is long is drawn a part at a time. */
export function Value({ value, type, depth }: ValueProps): ReactElement {
  if (value === null || value === undefined) return <i className="muted">null</i>
  if (value instanceof Uint8Array) return <Bytes bytes={value} />
  return isBranch(value) ? <Branch value={value} type={type} depth={depth} /> : <LongText text={formatValue(value, type)} />
}
