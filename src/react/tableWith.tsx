import { forwardRef, useImperativeHandle, useMemo, useRef, type ForwardRefExoticComponent, type ReactElement, type ReactNode } from 'react'
import { placeWithin } from '../grid/cursor.js'
import type { GridModel } from '../grid/gridModel.js'
import { shown, unknownColumnError } from '../table/checkFrame.js'
import type { AnyFeature, ShownTable } from './feature.js'
import { useBrowserLayoutEffect, useLatest, useStyleSheet } from './hooks.js'
import { useInput } from './input/events.js'
import { focusCursor, useFocusRequests, useOneTabStop } from './input/focus.js'
import { LabelsContext, withDefaults } from './labels.js'
import { Grid } from './markup/Grid.js'
import { Notices } from './markup/Notices.js'
import type { AnyProps, HighTableHandle, HighTableProps, TableHandle, TableRef } from './props.js'
import css from './styles/index.css?text'
import { useFeatureCode, type Plugged } from './useFeatureCode.js'
import { useFeatures } from './useFeatures.js'
import { useFrameEvents, useGridModel, useReports } from './useGridModel.js'
import { useColumnFit, useScrolling, useViewportSize } from './useScroller.js'

function scrollToCell(model: GridModel, { row, column, activate = false }: Parameters<TableHandle['scrollToCell']>[0]): void {
  if (!Number.isInteger(row) || row < 0) throw new RangeError(`There is no row ${shown(row)} to scroll to.`)
  if (column !== undefined && !model.columnSet.names.includes(column) && !model.given.frame.header.includes(column)) throw unknownColumnError(column)
  const { outline } = model.source
  if (outline) outline.show(row, row => { scrollToRow(model, row, column, activate) })
  else scrollToRow(model, row, column, activate)
}

function scrollToRow(model: GridModel, row: number, column: string | undefined, activate: boolean): void {
  const position = column === undefined ? undefined : model.view.strip.named(column)?.position
  model.reveal({ row, position })
  // Until the reader chooses a cell, the keys begin from what is in view.
  const { cursor, isComplete } = model.view
  const place = placeWithin({ section: 'body', row, position: position ?? cursor.position }, model.view, true)
  // A growing frame may not have the row yet.
  if (activate || !cursor.isChosen) model.setCursor({ ...place, ...!isComplete && { section: 'body', row }, anchor: undefined, isChosen: activate })
}

/** A component, so that its effect runs before those of the features, which may measure themselves. */
function Styles({ css, table }: { css: string, table: ShownTable }): null {
  useStyleSheet(css, table.scrollerRef)
  return null
}

export interface TableComponent extends Pick<ForwardRefExoticComponent<object>, '$$typeof' | 'displayName'> {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- rows of no known type may hold anything
  <Row = any, const Names extends readonly string[] = string[], const Froms extends readonly unknown[] = unknown[]>(
    props: HighTableProps<Row, Names, Froms> & { ref?: TableRef },
  ): ReactNode
}

/** Makes the table's component, with these features plugged in. */
export function tableWith(all: AnyFeature[]): TableComponent {
  return forwardRef<HighTableHandle, AnyProps>(function HighTable(given, ref): ReactElement {
    const code = useFeatureCode(all as Plugged[], given)
    const { props } = code
    const { focus = true, className, style } = props
    const scrollerRef = useRef<HTMLDivElement>(null)
    const cornerRef = useRef<HTMLDivElement>(null)
    const labels = useMemo(() => withDefaults(props.labels), [props.labels])

    // Each of these relies on the effects of those before it.
    useStyleSheet(css, scrollerRef)
    const [model, view, hasMounted, options] = useGridModel(code)
    useBrowserLayoutEffect(() => { model.configure(options) })
    useViewportSize(model, scrollerRef, cornerRef)
    useFrameEvents(model, view.frame)
    useScrolling(model, view, scrollerRef, props)
    useColumnFit(model, view, scrollerRef)

    useOneTabStop(scrollerRef, props.columnConfiguration)
    useReports(props, model, view)
    const returnFocus = useFocusRequests(scrollerRef, focus, hasMounted)
    const features = useFeatures(code, { props, model, view, labels, scrollerRef, returnFocus })
    const { table, hosts, prefetch } = features
    const handlers = useInput(table, features.keymap)

    const latest = useLatest(table)
    // The handle keeps its identity for the life of the table.
    useImperativeHandle(ref, () => ({
      scrollToCell(at) { scrollToCell(latest.current.model, at) },
      focus() { focusCursor(scrollerRef.current) },
      openFind() { latest.current.run('find.open') },
      autoSizeColumns() { latest.current.run('arrange.fitAll') },
      view() {
        const { model } = latest.current
        model.catchUp()
        const { records: frame, orderBy, strip, selectedElsewhere, selected = selectedElsewhere } = model.view
        return { frame, orderBy, columns: strip.columns.flatMap(({ name, index }) => index < 0 ? [] : name), selection: selected }
      },
    }), [latest])

    function draw(slot: 'Bar' | 'Toast' | 'Foot' | 'Overlay'): ReactNode {
      return hosts.map(([feature, host]) => {
        const Part = host.code?.[slot]
        return Part && <Part key={feature.name} {...host} hosts={hosts} />
      })
    }

    return (
      <LabelsContext.Provider value={labels}>
        <div
          className={className ? `hightable ${className}` : 'hightable'}
          style={style?.height === undefined ? style : { flexGrow: 0, ...style }}
          // At the first sign of a reader, so that the code has mostly come by the time that it is wanted.
          onPointerEnter={prefetch}
          onKeyDown={prefetch}
        >
          {hosts.map(([{ name }, { code }]) => code?.css && <Styles key={name} css={code.css} table={table} />)}
          {draw('Bar')}
          <Grid features={features} handlers={handlers} cornerRef={cornerRef} foot={draw('Foot')} />
          <Notices table={table} loadFailure={features.failure} />
          <div className="hightable-toasts" aria-live="polite">{draw('Toast')}</div>
          {draw('Overlay')}
        </div>
      </LabelsContext.Provider>
    )
  }) as TableComponent
}
