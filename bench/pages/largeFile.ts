import { filterDataFrame, findCell, profileColumn, type OrderBy } from 'hightable/dataframe'
import { parquetDataFrame, type ParquetDataFrame } from 'hightable/parquet'
import { watched } from './taskWatch.ts'

const SCREEN_ROWS = 40

let frame: ParquetDataFrame
let seed = 1

/** Fetches all columns of a screen, and gives its ids. */
async function screen(rowStart: number, orderBy?: OrderBy, from = frame): Promise<string[]> {
  await from.fetch({ rowStart, rowEnd: rowStart + SCREEN_ROWS, orderBy })
  const length = Math.min(SCREEN_ROWS, from.numRows - rowStart)
  return Array.from({ length }, (_, index) => String(from.getCell({ row: rowStart + index, column: 'id', orderBy })?.value))
}

async function jump(): Promise<void> {
  seed = seed * 48_271 % 2_147_483_647
  const rowStart = seed % (frame.numRows - SCREEN_ROWS)
  if ((await screen(rowStart))[0] !== String(rowStart)) throw new Error(`Row ${rowStart} has a wrong id.`)
}

const steps = {
  open: (url: string, maxCacheBytes: number) => watched(async () => {
    frame = await parquetDataFrame(url, { maxCacheBytes })
    return screen(0)
  }),
  /** Gives the most that the cache held. */
  jumps: (count: number) => watched(async () => {
    let most = 0
    for (let done = 0; done < count; done++) {
      await jump()
      most = Math.max(most, frame.cacheStats().bytes)
    }
    return most
  }),
  sort: (column: string) => watched(() => frame.fetch({ rowStart: 0, rowEnd: SCREEN_ROWS, columns: [], orderBy: { column } })),
  sortedScreen: (column: string, rowStart: number) => watched(() => screen(rowStart, { column })),
  /** Gives the longest wait for an unsorted screen while the sort ran. */
  scrollDuringSort: (column: string) => watched(async () => {
    const state = { isSorting: true, longest: 0 }
    const sorting = steps.sort(column).finally(() => { state.isSorting = false })
    for (let rowStart = 0; state.isSorting; rowStart = (rowStart + 1024) % 100_000) {
      state.longest = Math.max(state.longest, (await watched(() => screen(rowStart))).milliseconds)
      await new Promise(resolve => setTimeout(resolve, 100))
    }
    await sorting
    return state.longest
  }),
  filter: (column: string, value: number) => watched(async () => {
    const view = filterDataFrame(frame, { column, op: '=', value })
    await view.finish()
    return view.numRows
  }),
  find: (text: string) => watched(() => findCell(frame, { text })),
  profile: (column: string) => watched(async () => (await profileColumn(frame, column)).count),
}

export type Steps = typeof steps

Object.assign(window, { steps })
