// How a feature's `Overlay` takes part in the model's work. Its effects run before the table's own, which then configures the model.
import { useState } from 'react'
import { toError } from '../async/errors.js'
import { sameItems } from '../grid/compare.js'
import type { GridModel } from '../grid/gridModel.js'
import type { GridPlugin } from '../grid/plugin.js'
import type { TableSource } from '../grid/tableSource.js'
import { useBrowserLayoutEffect } from '../react/hooks.js'
import type { ReadableFrame } from '../table/contract.js'

/** Each works on what those before it have made. */
const PLUGINS = [
  'computed',
  'unfiltered',
  'filters',
  'groupedRecords',
  'followRecords',
  'followSelection',
  'selectedKeys',
  'groupRows',
  'editing',
  'heights',
  'details',
  'headings',
] as const

export function usePlugin(model: GridModel, name: typeof PLUGINS[number], plugin: GridPlugin): void {
  useBrowserLayoutEffect(() => plug(model.plugins, PLUGINS.indexOf(name), plugin), [model, name, plugin])
  // A plugin may have work to catch up with, also where no option has changed.
  useBrowserLayoutEffect(() => { queueMicrotask(() => { model.refresh() }) }, [model])
}

function plug(plugins: GridPlugin[], rank: number, plugin: GridPlugin): () => void {
  plugins[rank] = plugin
  return () => { plugins[rank] = {} }
}

/** An object that lasts as long as the model does, and is closed then. It has to be of use again after that, as when a hidden tree shows. */
export function useKept<Kept extends { close(): void }>(model: GridModel, make: () => Kept): Kept {
  const fresh = (): { model: GridModel, kept: Kept, users: Set<object> } => ({ model, kept: make(), users: new Set() })
  const [state, setState] = useState(fresh)
  const current = state.model === model ? state : fresh()
  if (current !== state) setState(current)
  useBrowserLayoutEffect(() => {
    const { kept, users } = current
    const user = {}
    users.add(user)
    return () => {
      users.delete(user)
      // Strict mode runs an effect again at once, and the model goes on using what it was given.
      queueMicrotask(() => { if (users.size === 0) kept.close() })
    }
  }, [current])
  return current.kept
}

/** The view that a feature lays over the table's frame. Each is closed when the next is made. */
export class Layer<Frame extends ReadableFrame & { close(): void }> {
  frame: Frame | undefined
  #inputs: unknown[] = []
  #problem: Error | undefined

  /** Calls `make` unless the frame under it and `inputs` are as before. A failure is the table's problem, and gets another try with other columns. */
  over(source: TableSource, inputs: unknown[], make: () => Frame | undefined): TableSource {
    const under = source.frame
    const all = (): unknown[] => [under, ...inputs, ...this.#problem ? [under.header, under.columnTypes] : []]
    if (!sameItems(all(), this.#inputs)) {
      this.close()
      try {
        this.frame = make()
      } catch (thrown) {
        this.#problem = toError(thrown)
      }
      this.#inputs = all()
    }
    // A frame with no columns often stands in until the rows have come.
    return { ...source, frame: this.frame ?? under, problem: source.problem ?? (under.header.length > 0 ? this.#problem : undefined) }
  }

  close(): void {
    this.frame?.close()
    this.frame = this.#problem = undefined
    this.#inputs = []
  }
}
