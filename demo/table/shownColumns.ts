import type { ColumnLayout } from 'hightable'

type ColumnState = NonNullable<NonNullable<ColumnLayout['columns']>[string]>

function stateOf(layout: ColumnLayout | undefined, name: string): ColumnState {
  return (layout?.columns && Object.hasOwn(layout.columns, name) ? layout.columns[name] : undefined) ?? {}
}

/** As the table shows them, from left to right. */
export function shownColumns(header: string[], layout: ColumnLayout | undefined): string[] {
  const known = new Set(header)
  const rank = (name: string): number => ({ start: 0, none: 1, end: 2 })[stateOf(layout, name).pinned ?? 'none']
  return [...new Set([...layout?.order ?? [], ...header])].filter(name => known.has(name) && !stateOf(layout, name).hidden).sort((a, b) => rank(a) - rank(b))
}

export function withHidden(layout: ColumnLayout | undefined, name: string, hidden: boolean): ColumnLayout {
  return { ...layout, columns: { ...layout?.columns, [name]: { ...stateOf(layout, name), hidden } } }
}
