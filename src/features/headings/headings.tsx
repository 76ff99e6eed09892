import { useMemo } from 'react'
import type { GridPlugin } from '../../grid/plugin.js'
import { RowModel, type RowPlace, type Section } from '../../grid/rows/rowModel.js'
import type { ListedColumn } from '../../react/columnProps.js'
import type { Drawing, FeatureCode, Host } from '../../react/feature.js'
import { useBrowserLayoutEffect } from '../../react/hooks.js'
import { shown } from '../../table/checkFrame.js'
import { own } from '../../values/own.js'
import { usePlugin } from '../usePlugin.js'
import { HeadingRows, pathOf } from './HeadingRows.js'
import css from './headings.css?text'

/** More would leave the rows no room. */
const MAX_DEPTH = 8

/** The rows of another model, under `depth` lines that screen readers count and the cursor does not visit. */
class UnderHeadings extends RowModel {
  override readonly lines: number

  constructor(readonly inner: RowModel, readonly depth: number) {
    super(0)
    this.lines = inner.lines + depth
  }

  override lineOf(section: Section, row: number): number {
    return this.inner.lineOf(section, row) + this.depth
  }

  override rowAt(line: number): RowPlace {
    return this.inner.rowAt(line - this.depth)
  }

  override nearest(place: RowPlace, within?: Section): RowPlace {
    return this.inner.nearest(place, within)
  }
}

function linesAbove(depth: number): GridPlugin {
  let last: UnderHeadings | undefined
  return { finish(view) { view.rowModel = last = last?.inner === view.rowModel ? last : new UnderHeadings(view.rowModel, depth) } }
}

/** The header is as deep as its deepest column that is not hidden, so a sideways scroll never changes it. */
function Depth({ model, view: { strip }, props: { columnConfiguration } }: Host): null {
  const depth = useMemo(
    () => strip.columns.reduce((most, { name }) => Math.max(most, pathOf((own(columnConfiguration, name) ?? {}) as ListedColumn).length), 0),
    [strip, columnConfiguration],
  )
  usePlugin(model, 'headings', useMemo(() => linesAbove(depth), [depth]))
  useBrowserLayoutEffect(() => {
    const refreshSoon = (): void => { queueMicrotask(() => { model.refresh() }) }
    refreshSoon()
    return refreshSoon
  }, [model, depth])
  return null
}

const DRAWING: Drawing = { headings: (looks, count) => <HeadingRows looks={looks} count={count} /> }

export const headings: FeatureCode = {
  css,
  Overlay: Depth,
  draws: () => DRAWING,
  settings(column) {
    const path: unknown = pathOf(column)
    if (Array.isArray(path) && path.length <= MAX_DEPTH && path.every(heading => typeof heading === 'string')) return undefined
    throw new TypeError(`The group of column ${shown(column.name)} has to be a text, or a list of at most ${MAX_DEPTH} texts.`)
  },
}
