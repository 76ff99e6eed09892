import { useMemo, useState } from 'react'
import { toError } from '../../async/errors.js'
import type { GridModel } from '../../grid/gridModel.js'
import { drawnRow } from '../../grid/gridView.js'
import type { FeatureCode, Host } from '../../react/feature.js'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import type { SelectedKeys } from '../../react/props.js'
import { useIsControlled } from '../useIsControlled.js'
import { useKept, usePlugin } from '../usePlugin.js'
import { KeySelection } from './keySelection.js'
import { KeySet } from './keySet.js'

/** The reader's choice, and what its keys are of: a key column, or else the row numbers of one model. */
interface Chosen { selected: SelectedKeys, of: string | number }

const NONE: SelectedKeys = { keys: [] }
const selections = new WeakMap<GridModel, KeySelection>()

function Selecting(host: Host<Chosen>): null {
  const { model, props, state, setState, latest } = host
  if (props.selection !== undefined || props.defaultSelection) throw new TypeError('Give selectedKeys or selection, not both.')
  const of = model.given.frame.keyColumn ?? model.generation
  const [first] = useState<Chosen>({ selected: props.defaultSelectedKeys ?? NONE, of })
  const isControlled = useIsControlled(props.selectedKeys)
  const own = state ?? first
  const selected = isControlled ? props.selectedKeys ?? NONE : own.of === of ? own.selected : NONE
  const set = useMemo(() => new KeySet(selected), [selected])
  const selection = useKept(model, () => new KeySelection(model))

  useBrowserLayoutEffect(() => {
    selections.set(model, selection)
    selection.configure(set, next => {
      if (!isControlled) setState({ selected: next, of })
      latest().props.onSelectedKeysChange?.(next)
    })
  })
  usePlugin(model, 'selectedKeys', selection)
  return null
}

/** A command may be what has loaded this code, and then comes before the plugin. */
function whenPlugged(model: GridModel, act: (selection: KeySelection) => void): void {
  const selection = selections.get(model)
  if (selection && model.view.ticks) {
    act(selection)
    return
  }
  const stop = model.subscribe(() => {
    stop()
    queueMicrotask(() => { whenPlugged(model, act) })
  })
}

export const selectedKeys: FeatureCode<Chosen> = {
  Overlay: Selecting,
  commands: {
    toggleRow({ model }, { view, place, isShifted }) { whenPlugged(model, selection => { selection.toggle(drawnRow(view.rows, place), isShifted) }) },
    setRows({ model }, { rows }) {
      const report = (thrown: unknown): void => { model.report(toError(thrown)) }
      if (rows) whenPlugged(model, selection => { selection.setRows(rows.start, rows.end, rows.areSelected).catch(report) })
    },
    toggleAllRows({ model }) {
      whenPlugged(model, selection => { if (model.view.numRows > 0 || !model.view.isComplete) selection.setAll(model.view.allTicked !== true) })
    },
    selectAll({ model }) {
      model.setCursor({ ...model.view.cursor, anchor: undefined })
      whenPlugged(model, selection => { if (model.view.allTicked !== true) selection.setAll(true) })
    },
  },
}
