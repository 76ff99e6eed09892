import type { GridModel } from '../../grid/gridModel.js'
import type { GridPlugin } from '../../grid/plugin.js'

/** Milliseconds. It counts from the first update that the selection is behind, so that a stream of them cannot hold the rows still. */
const LONGEST_WAIT = 500

/** Has the rows of an update wait for the selection's new positions, so that its ticks do not blink. */
export class SelectionWait implements GridPlugin {
  #wait: { since: number | undefined, timer: ReturnType<typeof setTimeout>, isOver: boolean } | undefined

  constructor(private readonly model: GridModel) {}

  holds(): boolean {
    const { isStale, placed } = this.model.selection.view(undefined) ?? {}
    if (!isStale || placed?.updates !== this.#wait?.since) this.close()
    if (!isStale) return false
    const wait = this.#wait ??= {
      since: placed?.updates,
      isOver: false,
      timer: setTimeout(() => {
        wait.isOver = true
        this.model.refresh()
      }, LONGEST_WAIT),
    }
    return !wait.isOver
  }

  close(): void {
    clearTimeout(this.#wait?.timer)
    this.#wait = undefined
  }
}
