// Memory that the system has not handed out before costs a page fault for each 4 KiB, which takes longer than
// decompressing into it. So a pass over a column borrows its large buffers, and gives them back.

/** Below this, the allocator reuses memory well enough. */
const MIN_BYTES = 32 * 1024
const MAX_SPARES = 16
/** So that a buffer also fits the next page, which may be a little longer. */
const ROOM = 1.125
/** A cache counts the whole buffer. */
const MAX_EXCESS = 4

/** Weak, so that they cost no memory once nobody passes. */
let spares: WeakRef<ArrayBufferLike>[] = []
const lent = /* @__PURE__ */ new WeakSet<ArrayBufferLike>()

/** Bytes that may hold anything, at the start of a buffer that may be longer. */
export function borrowBytes(length: number): Uint8Array {
  if (length < MIN_BYTES) return new Uint8Array(length)
  let best: ArrayBufferLike | undefined
  for (const spare of spares) {
    const buffer = spare.deref()
    if (buffer && buffer.byteLength >= length && buffer.byteLength < (best?.byteLength ?? MAX_EXCESS * length)) best = buffer
  }
  spares = spares.filter(spare => spare.deref() && spare.deref() !== best)
  best ??= new ArrayBuffer(Math.ceil(length * ROOM))
  lent.add(best)
  return new Uint8Array(best, 0, length)
}

/** Call it when no view of the buffer is in use any more. One that was not borrowed is left alone. */
export function giveBack(buffer: ArrayBufferLike): void {
  if (lent.delete(buffer) && spares.push(new WeakRef(buffer)) > MAX_SPARES) spares.shift()
}
