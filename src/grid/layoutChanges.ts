import { own } from '../values/own.js'
import { orderedNames, type ColumnLayout, type ColumnState } from './columnLayout.js'

export function withStates(layout: ColumnLayout, changes: [name: string, state: ColumnState][]): ColumnLayout {
  const changed = changes.map(([name, state]): [string, ColumnState] => [name, { ...own(layout.columns, name), ...state }])
  return { ...layout, columns: { ...layout.columns, ...Object.fromEntries(changed) } }
}

/** Moves a column just past `target`, seen from where it is now. */
export function withColumnMoved(layout: ColumnLayout, header: readonly string[], name: string, target: string): ColumnLayout {
  const order = [...orderedNames(layout, header)]
  const to = order.indexOf(target)
  order.splice(to, 0, ...order.splice(order.indexOf(name), 1))
  return { ...layout, order }
}
