export const columnNames = count => Array.from({ length: count }, (_, index) => `c${index}`)

/** Cells such as `r5 c1`, all at hand. */
export function computedFrame(numRows, columns = 4) {
  return {
    header: columnNames(columns),
    numRows,
    getRowNumber: ({ row }) => ({ value: row }),
    getCell: ({ row, column }) => ({ value: `r${row} ${column}` }),
  }
}

/** The same cells, each readable once a fetch of it has been answered. `answer` decides what a fetch does. */
export function lazyFrame(numRows, columns = 4, answer = call => call.resolve()) {
  const loaded = new Set()
  const frame = {
    ...computedFrame(numRows, columns),
    loaded,
    calls: [],
    eventTarget: new EventTarget(),
    getCell: ({ row, column }) => loaded.has(`r${row} ${column}`) ? { value: `r${row} ${column}` } : undefined,
    send: type => frame.eventTarget.dispatchEvent(new Event(type)),
    fetch: want => new Promise((resolve, reject) => {
      const load = (columns = want.columns) => {
        for (let row = want.rowStart; row < want.rowEnd; row++) for (const column of columns) loaded.add(`r${row} ${column}`)
      }
      const call = { ...want, load, reject, resolveEmpty: resolve, resolve: () => resolve(load()) }
      want.signal?.addEventListener('abort', () => reject(new DOMException('Aborted', 'AbortError')))
      frame.calls.push(call)
      queueMicrotask(() => answer(call))
    }),
  }
  return frame
}

export const never = () => undefined
export const after = milliseconds => call => setTimeout(() => call.signal?.aborted || call.resolve(), milliseconds)

export const CITIES = [
  { city: 'Oslo', country: 'NO', people: 700 },
  { city: 'Lyon', country: 'FR', people: 520 },
  { city: 'Bergen', country: 'NO', people: 290 },
  { city: 'Nice', country: 'FR', people: 340 },
  { city: 'Graz', country: 'AT', people: 300 },
]

/** A frame whose sorted rows stay unreadable until `finish` is called. */
export function slowToSort(frame) {
  let finish
  let isFinished = false
  const finished = new Promise(resolve => finish = () => resolve(isFinished = true))
  const gated = read => at => !at.orderBy || isFinished ? read(at) : undefined
  const waiting = start => async want => {
    if (want.orderBy) await finished
    return start(want)
  }
  return {
    ...frame,
    eventTarget: new EventTarget(),
    finish,
    getCell: gated(frame.getCell),
    getRowNumber: gated(frame.getRowNumber),
    fetch: waiting(frame.fetch),
    locateRows: waiting(frame.locateRows),
  }
}
