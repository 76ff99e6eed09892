import { formatValue, type ColumnType } from 'hightable'
import { useState, type ReactElement } from 'react'
import { Disclosure } from '../ui/Disclosure.js'
import { Paged } from '../ui/Paged.js'
import { pictureType } from '../ui/pictures.js'
import { counted, grouped } from '../ui/text.js'

const LINE_BYTES = 8
const FIRST_BYTES = 1024

function hexDump(bytes: Uint8Array): string {
  const lines: string[] = []
  for (let start = 0; start < bytes.length; start += LINE_BYTES) {
    const line = [...bytes.subarray(start, start + LINE_BYTES)]
    const hex = line.map(byte => byte.toString(16).padStart(2, '0')).join(' ')
    lines.push(`${start.toString(16).padStart(6, '0')}  ${hex.padEnd(LINE_BYTES * 3)} ${String.fromCharCode(...line).replace(/[^ -~]/g, '.')}`)
  }
  return lines.join('\n')
}

function Picture({ bytes, mediaType }: { bytes: Uint8Array, mediaType: string }): ReactElement {
  const [isBroken, setBroken] = useState(false)

  function show(image: HTMLImageElement | null): (() => void) | undefined {
    if (!image) return undefined
    const url = image.src = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>], { type: mediaType }))
    return () => { URL.revokeObjectURL(url) }
  }
  const [ref] = useState(() => show)

  return isBroken ? <p className="muted">It begins as a picture does, but cannot be shown.</p> : <img ref={ref} alt="The value, as a picture" onError={() => { setBroken(true) }} />
}

function Bytes({ bytes }: { bytes: Uint8Array }): ReactElement {
  const [length, setLength] = useState(FIRST_BYTES)
  const mediaType = pictureType(bytes)
  return (
    <div className="bytes">
      {mediaType && <Picture bytes={bytes} mediaType={mediaType} />}
      <p className="muted">{counted(bytes.length, 'byte')}{mediaType && `, ${mediaType}`}</p>
      <pre>{hexDump(bytes.subarray(0, length))}</pre>
      {bytes.length > length && <button type="button" className="link" onClick={() => { setLength(length * 4) }}>Show more</button>}
    </div>
  )
}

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
