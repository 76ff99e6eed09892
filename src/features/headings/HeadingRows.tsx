import { useRef, type CSSProperties, type ReactElement, type SyntheticEvent } from 'react'
import { sameItems } from '../../grid/compare.js'
import type { ListedColumn } from '../../react/columnProps.js'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import type { ColumnLook } from '../../react/markup/columnLooks.js'

/** A column's headings, from the top. */
export function pathOf({ group = [] }: Pick<ListedColumn, 'group'>): readonly string[] {
  return typeof group === 'string' ? [group] : group
}

/** Neighbours under one heading, or under none. */
interface Run { looks: ColumnLook[], path: readonly string[] }

/** A run ends at a pin, and where a column between is not drawn. */
function runsAt(level: number, looks: ColumnLook[]): Run[] {
  const runs: Run[] = []
  for (const look of looks) {
    const path = pathOf(look.config as ListedColumn).slice(0, level + 1)
    const run = runs.at(-1)
    const last = run?.looks.at(-1)?.column
    if (run && last?.position === look.column.position - 1 && last.pinned === look.column.pinned && sameItems(run.path, path)) run.looks.push(look)
    else runs.push({ looks: [look], path })
  }
  return runs
}

/** `covered` is the width of the columns that are stuck at the start. */
function drawRun({ looks, path }: Run, level: number, covered: number): ReactElement {
  const [first, last] = [looks[0], looks[looks.length - 1]]
  const { name, position, pinned, inset } = first.column
  const label = path.at(level)
  const className = `hightable-heading${inset === undefined ? '' : ` hightable-pinned hightable-pinned-${pinned ?? ''}`}`
  const style: CSSProperties = {
    width: last.column.start + last.column.width - first.column.start,
    marginInlineStart: first.style.marginInlineStart,
    marginInlineEnd: last.style.marginInlineEnd,
    insetInlineStart: first.style.insetInlineStart,
    insetInlineEnd: last.style.insetInlineEnd,
  }
  if (label === undefined) return <div key={name} className={className} style={style} />
  return (
    <div key={name} role="columnheader" className={className} aria-colindex={position + 2} aria-colspan={looks.length} style={style}>
      <span title={label} style={inset === undefined ? { insetInlineStart: `calc(var(--_gutter) + ${covered}px + var(--_padding))` } : undefined}>{label}</span>
    </div>
  )
}

/** The grid would take it for an event on the name of the heading's first column. */
function keepFromGrid(event: SyntheticEvent): void {
  event.preventDefault()
}

/** They lie over the top of the row of names, which makes room for them, so the header is measured as one. */
export function HeadingRows({ looks, count }: { looks: ColumnLook[], count: number }): ReactElement[] {
  const firstRef = useRef<HTMLDivElement>(null)
  useBrowserLayoutEffect(() => {
    const style = firstRef.current?.parentElement?.style
    style?.setProperty('--_headings', String(count))
    return () => { style?.removeProperty('--_headings') }
  }, [count])

  const covered = looks.reduce((sum, { column: { pinned, inset, width } }) => sum + (pinned === 'start' && inset !== undefined ? width : 0), 0)
  return Array.from({ length: count }, (_, level) => {
    const runs = runsAt(level, looks)
    return (
      <div
        key={level}
        ref={level === 0 ? firstRef : undefined}
        role="row"
        className="hightable-headings"
        aria-rowindex={level + 1}
        aria-hidden={runs.every(({ path }) => path.length <= level) || undefined}
        style={{ top: `calc(${level} * var(--_heading-height))` }}
        onMouseDown={keepFromGrid}
        onClick={keepFromGrid}
        onContextMenu={event => { event.stopPropagation() }}
      >
        {runs.map(run => drawRun(run, level, covered))}
      </div>
    )
  })
}
