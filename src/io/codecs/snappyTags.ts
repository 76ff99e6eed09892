import { SNAPPY_TAGS_BASE64 } from './snappyTagsBinary.js'

/** How far a stream has been read, and its output written. */
export interface Place { read: number, written: number }
/** Decodes some of the next tags, perhaps none, and moves `place` past them. It leaves at least one tag, and room for it. */
export type DecodeTags = (input: Uint8Array, output: Uint8Array, place: Place) => void

interface Exports {
  memory: WebAssembly.Memory
  decode(read: number, readEnd: number, written: number, writeEnd: number, first: number): [number, number]
}

// A page moves through two windows, so the module's memory stays small and in the processor's cache.
const INPUT_BYTES = 128 * 1024
const OUTPUT_BYTES = 256 * 1024
/** As far as a copy with a short distance reaches back. */
const HISTORY_BYTES = 64 * 1024
/** What the last tag may take past the end that is given. */
const ROOM = 80
const OUTPUT_AT = INPUT_BYTES + HISTORY_BYTES

/** Throws where WebAssembly is missing, or a content security policy forbids it. */
export function loadDecodeTags(): DecodeTags {
  const binary = Uint8Array.from(atob(SNAPPY_TAGS_BASE64), character => character.charCodeAt(0))
  const tags = new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as unknown as Exports
  const memory = new Uint8Array(tags.memory.buffer)
  return (input, output, place) => {
    const part = input.subarray(place.read, place.read + INPUT_BYTES)
    const history = output.subarray(Math.max(0, place.written - HISTORY_BYTES), place.written)
    const room = Math.min(OUTPUT_BYTES, output.length - place.written)
    if (part.length <= ROOM || room <= ROOM) return
    memory.set(part)
    memory.set(history, OUTPUT_AT - history.length)
    const [read, written] = tags.decode(0, part.length - ROOM, OUTPUT_AT, OUTPUT_AT + room - ROOM, OUTPUT_AT - history.length)
    output.set(memory.subarray(OUTPUT_AT, written), place.written)
    place.read += read
    place.written += written - OUTPUT_AT
  }
}
