import { AllCommunityModule, createGrid, ModuleRegistry } from 'ag-grid-community'
import { filterDataFrame, liveDataFrame, type DataFrame } from 'hightable/dataframe'
import { CHANGED_ROWS, changeOrders, dearest, makeOrders, newOrder, SCREEN_ROWS, type Order } from './orders.ts'

/** Rows sorted by price, the dearest first. */
interface Contender {
  update(rows: Order[]): unknown
  remove(rows: Order[]): unknown
  /** `gone` are the rows that `rows` no longer has. */
  replace(rows: Order[], gone: Order[]): unknown
  showOnlyOpen(): unknown
  /** The ids of the first screen. */
  screen(): Promise<unknown[]> | unknown[]
}

export interface Costs { change: number, removal: number, filteredChange: number, replace: number }

const SCREEN = Array.from({ length: SCREEN_ROWS }, (_, row) => row)
const REPEATS = 5
const MAX_READS = 20

const contenders: Record<string, (rows: Order[]) => Contender | Promise<Contender>> = {
  HighTable(rows) {
    const live = liveDataFrame({ key: 'id', rows })
    const orderBy = { column: 'price', direction: 'descending' } as const
    let view: DataFrame = live
    return {
      update: rows => { live.upsert(rows) },
      remove: rows => { live.remove(rows.map(({ id }) => id)) },
      replace: rows => { live.replace(rows) },
      showOnlyOpen: () => view = filterDataFrame(live, { column: 'status', op: '=', value: 'open' }),
      async screen() {
        await view.fetch({ rowStart: 0, rowEnd: SCREEN_ROWS, orderBy })
        return SCREEN.map((row): unknown => view.getCell({ row, column: 'id', orderBy })?.value)
      },
    }
  },

  async Perspective(rows) {
    const { default: perspective } = await import('@perspective-dev/client/inline')
    const table = await (await perspective.worker()).table({ id: 'integer', customer: 'string', status: 'string', qty: 'integer', price: 'float' }, { index: 'id' })
    await table.update(rows)
    let view = await table.view({ sort: [['price', 'desc']] })
    return {
      update: rows => table.update(rows),
      remove: rows => table.remove(rows.map(({ id }) => id)),
      // Its own `replace` leaves this view empty, so it is told which rows have gone.
      replace: (rows, gone) => Promise.all([table.update(rows), table.remove(gone.map(({ id }) => id))]),
      async showOnlyOpen() {
        await view.delete()
        view = await table.view({ sort: [['price', 'desc']], filter: [['status', '==', 'open']] })
      },
      screen: async () => (await view.to_columns({ start_row: 0, end_row: SCREEN_ROWS }) as { id: number[] }).id,
    }
  },

  'AG Grid'(rows) {
    ModuleRegistry.registerModules([AllCommunityModule])
    // It has no height, so that it draws next to nothing, as the others draw nothing.
    const grid = createGrid<Order>(document.body.appendChild(document.createElement('div')), {
      rowData: rows,
      columnDefs: [{ field: 'id' }, { field: 'status', filter: true }, { field: 'price', sort: 'desc' }],
      getRowId: ({ data }) => String(data.id),
      animateRows: false,
      deltaSort: true,
    })
    return {
      update: update => grid.applyTransaction({ update }),
      remove: remove => grid.applyTransaction({ remove }),
      replace: rows => { grid.setGridOption('rowData', rows) },
      async showOnlyOpen() {
        // With it, the first screen under a filter lacked a row.
        grid.setGridOption('deltaSort', false)
        await grid.setColumnFilterModel('status', { filterType: 'text', type: 'equals', filter: 'open' })
        grid.onFilterChanged()
      },
      screen: () => SCREEN.map(row => grid.getDisplayedRowAtIndex(row)?.data?.id),
    }
  },
}

/** The median time from a call to the first screen that shows it. `prepare` changes the model, and gives the call. */
async function timed(contender: Contender, expected: () => number[], prepare: () => () => unknown): Promise<number> {
  await contender.screen()
  const times: number[] = []
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    const call = prepare()
    const wanted = expected().join()
    await new Promise(resolve => setTimeout(resolve, 20))
    const start = performance.now()
    await call()
    let ids = await contender.screen()
    // Perspective may answer with the screen from before the change.
    for (let tries = 1; ids.join() !== wanted && tries < MAX_READS; tries++) ids = await contender.screen()
    times.push(performance.now() - start)
    if (ids.join() !== wanted) throw new Error(`The first screen has the rows ${ids.join()}, and not ${wanted}.`)
  }
  return times.sort((a, b) => a - b)[REPEATS >> 1]
}

async function measureChanges(name: string): Promise<Omit<Costs, 'replace'>> {
  let orders = makeOrders(1_000_000)
  const contender = await contenders[name]([...orders])
  function update(): () => unknown {
    const rows = changeOrders(orders, CHANGED_ROWS)
    return () => contender.update(rows)
  }
  const change = await timed(contender, () => dearest(orders, false), update)
  const removal = await timed(contender, () => dearest(orders, false), () => {
    const rows = new Set(changeOrders(orders, CHANGED_ROWS))
    orders = orders.filter(order => !rows.has(order))
    return () => contender.remove([...rows])
  })
  await contender.showOnlyOpen()
  return { change, removal, filteredChange: await timed(contender, () => dearest(orders, true), update) }
}

/** As after a refetch, every row is a new object. Six have changed, two have gone, and two have come: at the top and in the middle. */
async function measureReplace(name: string): Promise<Pick<Costs, 'replace'>> {
  let orders = makeOrders(200_000)
  let nextId = orders.length
  const contender = await contenders[name](orders)
  const replace = await timed(contender, () => dearest(orders, false), () => {
    orders = orders.map(order => ({ ...order }))
    changeOrders(orders, 6)
    const gone = orders.splice(50_000, 2)
    for (const row of [0, 100_000]) orders.splice(row, 0, newOrder(nextId++))
    return () => contender.replace(orders, gone)
  })
  return { replace }
}

Object.assign(window, { measureChanges, measureReplace })
