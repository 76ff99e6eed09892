import HighTable, { arrayDataFrame, sortableDataFrame } from 'hightable'
import { useState } from 'react'
import { createPortal } from 'react-dom'
import { hydrateRoot } from 'react-dom/client'
import { renderToString } from 'react-dom/server'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { page } from 'vitest/browser'
import { click, focused, keys, menuItems } from '../support/actions.ts'
import { CITIES, computedFrame, lazyFrame, never } from '../support/frames.ts'
import { look, mount, nextFrame, settle, showTable } from '../support/table.tsx'

const sortedCities = { data: sortableDataFrame(arrayDataFrame(CITIES)), defaultOrderBy: { column: 'city' }, columnLayout: { order: ['people'] } }
const GRAZ = { row: 1, rowNumber: 4, column: 'people', value: 300 }

async function showSorted(props) {
  const table = showTable({ ...sortedCities, ...props })
  await expect.poll(table.loadingCells).toBe(0)
  return table
}

describe('callbacks', () => {
  it('onDoubleClickCell gets the header\'s index and the source\'s row number, for Enter too', async () => {
    const onDoubleClickCell = vi.fn()
    const table = await showSorted({ onDoubleClickCell })
    await click(table.cell(1, 0), { count: 2 })
    await keys('Enter')
    expect(onDoubleClickCell.mock.calls).toEqual(['dblclick', 'keydown'].map(type => [2, 4, { ...GRAZ, event: expect.objectContaining({ type }) }]))
  })

  it.each([[[], 1], [['ArrowDown'], 0]])('onDoubleClickCell waits for a cell that is loading, unless the reader moves on by %j', async (chords, calls) => {
    const onDoubleClickCell = vi.fn()
    const data = lazyFrame(5, 2, never)
    const table = showTable({ data, onDoubleClickCell })
    await click(table.cell(1, 1), { count: 2 })
    await keys(...chords)
    data.calls.at(-1).resolve()
    await expect.poll(table.loadingCells).toBe(0)
    expect(onDoubleClickCell.mock.calls.map(([, , { value }]) => value)).toEqual(Array(calls).fill('r1 c1'))
  })

  it('onCellContextMenu gets the cell, and leaves a range that it lies in', async () => {
    const onCellContextMenu = vi.fn(({ event }) => event.preventDefault())
    const table = await showSorted({ onCellContextMenu })
    await keys('Shift+ArrowDown', 'Shift+ArrowDown')
    await click(table.cell(1, 0), { button: 'right' })
    expect(onCellContextMenu.mock.calls).toEqual([[{ ...GRAZ, event: expect.objectContaining({ type: 'contextmenu' }) }]])
    expect(table.all('[role=gridcell][aria-selected]')).toHaveLength(3)
  })

  it('onActiveCellChange follows the reader, and is quiet on mount', async () => {
    const onActiveCellChange = vi.fn()
    const table = await showSorted({ onActiveCellChange })
    await click(table.cell(1, 0))
    await keys('ArrowRight', 'Home')
    expect(onActiveCellChange.mock.calls).toEqual([[GRAZ], [{ ...GRAZ, column: 'city', value: 'Graz' }], [undefined]])
  })

  it('onViewportChange gives what shows, once for each change', async () => {
    const onViewportChange = vi.fn()
    const columnConfiguration = Object.fromEntries(computedFrame(0, 50).header.map(name => [name, { width: 200, pinned: name === 'c9' ? 'start' : undefined }]))
    const table = showTable({ data: computedFrame(1000, 50), columnConfiguration, onViewportChange })
    await nextFrame()
    table.grid.scrollTo(410, 335)
    await settle()
    expect(onViewportChange.mock.calls.flat()).toEqual([
      { rowStart: 0, rowEnd: 14, columns: ['c9', 'c0', 'c1', 'c2'] },
      { rowStart: 10, rowEnd: table.shownRows().at(-1).row + 1, columns: ['c9', 'c2', 'c3', 'c4'] },
    ])
  })
})

describe('columnConfiguration', () => {
  it('gives classes, alignment and a format, which can change', async () => {
    const people = { className: 'count', align: 'center', format: value => `${value}k` }
    const table = await showSorted({ columnConfiguration: { people }, getRowClassName: ({ row, rowNumber }) => `at-${row}-from-${rowNumber}` })
    expect([table.all('.count').length, table.all('.at-1-from-4')]).toEqual([6, [table.rowElement(1)]])
    expect([table.cell(1, 0).textContent, getComputedStyle(table.cell(1, 0)).textAlign]).toEqual(['300k', 'center'])
    table.update({ columnConfiguration: { people: { format: value => `${value}000` } } })
    await expect.poll(() => table.cell(1, 0).textContent).toBe('300000')
  })

  it('fails only the cell whose format throws', async () => {
    const onError = vi.fn()
    const table = showTable({ data: arrayDataFrame([{ n: 1 }, { n: null }]), columnConfiguration: { n: { format: n => n.toFixed(2) } }, onError })
    await nextFrame()
    expect([table.texts(0), onError.mock.calls.length]).toEqual([['1.00', 'Failed'], 1])
  })

  it('gives renderCell its detail, and never moves its state to another record', async () => {
    function Note({ rowNumber, value }) {
      const [first] = useState(value)
      return `${rowNumber}: ${first === value ? 'own' : first}`
    }
    const frame = offset => sortableDataFrame(arrayDataFrame(Array.from({ length: 200 }, (_, row) => ({ n: offset - row }))))
    const table = showTable({ data: frame(0), columnConfiguration: { n: { renderCell: Note } } })
    for (const change of [() => table.scrollTo(0.03), () => table.scrollTo(0), () => table.update({ data: frame(7) }), () => click(table.header(0))]) {
      await change()
      await expect.poll(table.loadingCells).toBe(0)
      expect(table.texts(0)).toEqual(table.texts(-1).map(number => `${number - 1}: own`))
    }
  })

  it('keeps what was typed into the active cell while it is far out of view', async () => {
    const table = showTable({ data: computedFrame(1e6), columnConfiguration: { c0: { renderCell: () => <input aria-label="Note" /> } } })
    await keys('Enter', 'a')
    await table.scrollTo(0.5)
    await settle()
    await keys('b')
    await nextFrame()
    expect([document.activeElement.value, table.showsWhole(document.activeElement)]).toEqual(['ab', true])
  })

  it('grows the header for a headerComponent, whose controls and portals never sort', async () => {
    const onOrderByChange = vi.fn()
    const headerComponent = (
      <div style={{ height: 80 }}>
        <b>Title</b> <button>Go</button> <i onClick={() => undefined}>icon</i>
        {createPortal(<p style={{ position: 'fixed', bottom: 0 }}>Portal</p>, document.body.appendChild(document.createElement('div')))}
      </div>
    )
    const table = showTable({ data: { ...computedFrame(100, 40), sortable: true }, columnConfiguration: { c0: { headerComponent } }, onOrderByChange })
    for (const control of ['button', 'i', 'p']) await click(document.querySelector(control))
    expect(onOrderByChange).not.toHaveBeenCalled()
    await click(document.querySelector('b'))
    expect(onOrderByChange).toHaveBeenCalledOnce()
    await keys('Control+End')
    await settle()
    expect([table.header(0), table.body().top > 80, table.showsWhole(table.cell(99, 39))]).toEqual([null, true, true])
  })
})

it('labels replaces built-in texts', async () => {
  const labels = { table: 'Tabelle', noRows: 'Keine Zeilen', columnMenu: column => `Menü ${column}`, fitColumn: 'Anpassen', pinEnd: undefined }
  showTable({ data: computedFrame(0), labels })
  await expect.element(page.getByText('Keine Zeilen')).toBeVisible()
  await page.getByRole('grid', { name: 'Tabelle' }).getByRole('button', { name: 'Menü c1' }).click()
  expect(menuItems().map(item => item.textContent)).toEqual(expect.arrayContaining(['Anpassen', 'Pin to end']))
})

describe('a parent that makes its props on each render', () => {
  function showInline(makeData) {
    const onRender = vi.fn()
    function Parent() {
      const [, setState] = useState()
      onRender()
      return (
        <HighTable
          data={makeData()}
          orderBy={{ column: 'c0' }}
          selection={{ ranges: [{ start: 0, end: 1 }] }}
          columnLayout={{ order: ['c1'] }}
          columnConfiguration={{ c0: { format: value => `<${value}>`, renderCell: ({ value }) => value, headerComponent: <b>First</b> } }}
          labels={{ table: 'Mine' }}
          onActiveCellChange={detail => setState({ detail })}
          onViewportChange={setState}
          onError={setState}
        />
      )
    }
    return { ...look(mount(<Parent />, { strict: false }).parent), onRender }
  }

  it('causes no new fetch and no loop', async () => {
    const data = Object.assign(lazyFrame(1000), { sortable: true })
    const table = showInline(() => data)
    await click(table.cell(2, 2))
    await keys('ArrowDown')
    await settle()
    expect([data.calls.length, focused()]).toEqual([1, [3, 2]])
    // The mount, the viewport and two moves. React may batch some of them.
    expect(table.onRender.mock.calls.length).toBeLessThanOrEqual(4)
  })

  it('causes no loop with its frame either', async () => {
    const table = showInline(() => sortableDataFrame(arrayDataFrame([{ c0: 2, c1: 'b' }, { c0: 1, c1: 'a' }])))
    await settle()
    await click(table.cell(1, 0))
    await settle()
    expect(table.texts(0)).toEqual(['a', 'b'])
    expect(table.onRender.mock.calls.length).toBeLessThan(8)
  })
})

it('hydrates what a server drew, and then applies the stored layout', async () => {
  const element = <HighTable data={arrayDataFrame(CITIES)} cacheKey="cities" defaultSelection={{ ranges: [{ start: 1, end: 2 }] }} />
  const parent = document.body.appendChild(document.createElement('div'))
  // React 18 warns of layout effects here, since this server has a document.
  vi.mocked(console.error).withImplementation(() => undefined, () => parent.innerHTML = renderToString(element))
  localStorage.setItem('hightable:cities', '{"version":1,"order":["people"]}')
  const served = parent.querySelector('[role=gridcell]')
  const onRecoverableError = vi.fn()
  const root = hydrateRoot(parent, element, { onRecoverableError })
  onTestFinished(() => root.unmount())
  await expect.poll(look(parent).names).toEqual(['people', 'city', 'country'])
  expect([served.isConnected, onRecoverableError.mock.calls]).toEqual([true, []])
})
