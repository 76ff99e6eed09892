// An app extends the settings and the props, wraps the components, and gives every prop.
import HighTable, { HighTable as Named, type ColumnConfig, type DataFrame, type TableHandle, type TableProps } from 'hightable'
import type { Engine } from 'hightable/engines'
import { SqlWorkbench, type WorkbenchProps } from 'hightable/workbench'
import { createElement, forwardRef, memo, type ComponentProps } from 'react'

interface ShopColumn extends ColumnConfig { shopCurrency: string }
interface ShopTableProps extends TableProps { shopTitle: string }
interface ShopWorkbenchProps extends WorkbenchProps { shopTitle: string }

const price: ShopColumn = {
  shopCurrency: 'EUR',
  width: 120,
  minWidth: 60,
  pinned: 'end',
  hidden: false,
  sortable: true,
  align: 'right',
  className: 'price',
  headerComponent: <b>Price</b>,
  format: value => value?.toFixed(2) ?? '',
  renderCell: ({ row, rowNumber, column, value }) => <i title={`${column.trim()} ${row + rowNumber}`}>{value}</i>,
}

export const ShopTable = forwardRef<TableHandle, ShopTableProps>(function ShopTable({ shopTitle, ...props }, ref) {
  const height: number = props.rowHeight ?? 33
  return <HighTable {...props} ref={ref} aria-label={shopTitle} rowHeight={height + 1} columnConfiguration={{ price }} />
})

export const ShopWorkbench = ({ shopTitle, ...props }: ShopWorkbenchProps) => <SqlWorkbench {...props} toolbar={shopTitle} />
export const Memoized = memo(Named)
export const Inferred = (props: ComponentProps<typeof HighTable>) => <Memoized {...props} />
export const withoutJsx = (props: TableProps) => createElement(HighTable, props)

export function EveryProp({ data, engine, log }: { data: DataFrame, engine: Engine, log: (...values: unknown[]) => void }) {
  return (
    <>
      <HighTable
        data={data}
        focus={false}
        onError={error => log(error.message)}
        orderBy={{ column: 'a', direction: 'descending', thenBy: { column: 'b' } }}
        defaultOrderBy={[{ column: 'a', direction: 'ascending' }]}
        onOrderByChange={orderBy => log(orderBy.column, orderBy.direction, orderBy.thenBy?.column)}
        onOrderByClear={() => log()}
        selection={null}
        defaultSelection={{ ranges: [{ start: 0, end: 1 }], anchor: 0 }}
        onSelectionChange={({ ranges, anchor }) => log(ranges[0].end - ranges[0].start, anchor)}
        columnConfiguration={{ price, other: undefined, inline: { format: value => value.name, renderCell: detail => detail.value.name } }}
        columnLayout={{ version: 1, order: ['a'], columns: { a: { width: null, pinned: 'start', hidden: true } } }}
        onColumnLayoutChange={layout => log(layout.version, layout.order?.length, layout.columns?.a?.width)}
        cacheKey="shop"
        onDoubleClickCell={(col, rowNumber, detail) => log(col + rowNumber, detail.event?.shiftKey)}
        onCellContextMenu={detail => detail.event.preventDefault()}
        onActiveCellChange={detail => log(detail?.row, detail?.rowNumber, detail?.column, detail?.value)}
        onViewportChange={({ rowStart, rowEnd, columns }) => log(rowEnd - rowStart, columns.join())}
        getRowClassName={({ row, rowNumber }) => row === rowNumber ? 'same' : undefined}
        find
        rowHeight={24}
        labels={{ noRows: 'Nothing' }}
        className="shop"
        style={{ height: 300 }}
        aria-label="Shop"
      />
      <SqlWorkbench
        tables={(name, signal) => signal.aborted || name.length === 0 ? undefined : data}
        engine={engine}
        functions={{}}
        defaultQuery="SELECT 1"
        query="SELECT 2"
        onQueryChange={text => log(text.length)}
        onRun={query => log(query.length)}
        onError={error => log(error.message)}
        autoRun
        readOnly
        toolbar={<hr />}
        renderResult={frame => frame.numRows}
        labels={{ run: 'Go' }}
        className="shop"
        style={{ height: 300 }}
      />
    </>
  )
}
