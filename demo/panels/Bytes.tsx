import { useState, type ReactElement } from 'react'
import { counted } from '../ui/text.js'

const LINE_BYTES = 8
const FIRST_BYTES = 1024

/** By the first bytes, as Latin-1. SVG is not among them: it is a document, and can hold script. */
const PICTURES: [signature: RegExp, mediaType: string][] = [
  [/^\x89PNG\r\n/, 'image/png'],
  [/^\xff\xd8\xff/, 'image/jpeg'],
  [/^GIF8[79]a/, 'image/gif'],
  [/^RIFF[^]{4}WEBP/, 'image/webp'],
]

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

export function Bytes({ bytes }: { bytes: Uint8Array }): ReactElement {
  const [length, setLength] = useState(FIRST_BYTES)
  const start = String.fromCharCode(...bytes.subarray(0, 12))
  const mediaType = PICTURES.find(([signature]) => signature.test(start))?.[1]
  return (
    <div className="bytes">
      {mediaType && <Picture bytes={bytes} mediaType={mediaType} />}
      <p className="muted">{counted(bytes.length, 'byte')}{mediaType && `, ${mediaType}`}</p>
      <pre>{hexDump(bytes.subarray(0, length))}</pre>
      {bytes.length > length && <button type="button" className="link" onClick={() => { setLength(length * 4) }}>Show more</button>}
    </div>
  )
}
