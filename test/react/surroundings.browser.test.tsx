import HighTable, { arrayDataFrame } from 'hightable'
import { useMemo, useState } from 'react'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { page, userEvent } from 'vitest/browser'
import { centre, click, drag, focused, keys } from '../support/actions.ts'
import { CITIES, computedFrame } from '../support/frames.ts'
import { look, mount, nextFrame, settle, showTable } from '../support/table.tsx'

const data = computedFrame(1e6, 30)
const box = element => element.getBoundingClientRect()

describe('a search box', () => {
  function Search({ isInHeader }) {
    const [text, setText] = useState('')
    const matches = useMemo(() => arrayDataFrame(CITIES.filter(({ city }) => city.includes(text))), [text])
    const input = <input aria-label="Search" value={text} onChange={({ target }) => setText(target.value)} />
    if (isInHeader) return <HighTable data={matches} columnConfiguration={{ country: { headerComponent: input } }} />
    return <>{input}<HighTable key={text} data={matches} /></>
  }

  it.each([['in a header, which replaces the frame', true], ['outside, which mounts a new table', false]])('%s, keeps focus', async (_, isInHeader) => {
    const { parent } = mount(<Search isInHeader={isInHeader} />)
    await click(parent.querySelector('input'))
    await userEvent.keyboard('erg')
    expect([document.activeElement.value, look(parent).texts(0)]).toEqual(['erg', ['Bergen']])
  })
})

it('closes its own layers on Escape, and leaves a dialog and a form around it alone', async () => {
  const callbacks = { onClose: vi.fn(), onCancel: vi.fn(), onChange: vi.fn() }
  const { parent } = mount(<dialog {...callbacks}><form><HighTable data={data} find /></form></dialog>)
  parent.firstChild.showModal()
  await settle()
  const table = look(parent)
  await click(table.cell(1, 1))
  await keys('Enter', 'Escape', 'Control+f', 'r', 'Escape', 'Control+Home', 'ArrowRight', 'Alt+ArrowDown', 'Escape')
  const [x, y] = centre(table.header(0).querySelector('[role=separator]'))
  await drag([x, y], [x + 40, y], () => keys('Escape'))
  expect([parent.firstChild.open, table.grid.offsetWidth, Object.values(callbacks).flatMap(callback => callback.mock.calls)]).toEqual([true, 600, []])
})

it('has the page follow the cursor, and Space moves nothing', async () => {
  const table = showTable({ data }, { css: 'height: 600px; margin-top: 500px' })
  onTestFinished(() => scrollTo(0, 0))
  await userEvent.keyboard('{ArrowDown>12/}')
  await expect.poll(() => Math.round(box(document.activeElement).bottom)).toBe(innerHeight)
  const before = scrollY
  await keys(' ')
  await settle()
  expect([focused(), table.offset(), scrollY]).toEqual([[12, 0], 0, before])
})

it.each([
  ['display: grid; grid-template-columns: 1fr 1fr', '', [350, 300]],
  ['display: grid; grid-template-rows: 40px 1fr', '', [700, 260]],
  ['display: flex; flex-direction: column', 'height: 40px; flex: none', [700, 260]],
  ['display: flex', 'width: 200px', [500, 300]],
])('fills a plain wrapper in %s', async (layout, siblingCss, size) => {
  const into = document.body.appendChild(document.createElement('div'))
  into.style.cssText = `width: 700px; height: 300px; ${layout}`
  into.appendChild(document.createElement('div')).style.cssText = siblingCss
  const { grid } = showTable({ data }, { into, css: 'flex: 1' })
  await nextFrame()
  expect([grid.offsetWidth, grid.offsetHeight]).toEqual(size)
})

it('takes a height from its style in a flex column', () => {
  expect(showTable({ data, style: { height: 200 } }, { css: 'height: 500px; display: flex; flex-direction: column' }).grid.offsetHeight).toBe(200)
})

it('lines headers up with their cells whatever their font', async () => {
  document.body.appendChild(document.createElement('style')).textContent = '[role=columnheader] { font-size: 20px }'
  const table = showTable({ data, columnConfiguration: { c0: { pinned: 'start' } } })
  table.grid.scrollLeft = 30
  await nextFrame()
  expect([0, 2].map(column => box(table.header(column)).left)).toEqual([0, 2].map(column => box(table.cell(0, column)).left))
})

it('centres a block that renderCell gives', () => {
  const table = showTable({ data, columnConfiguration: { c0: { renderCell: () => <div style={{ display: 'flex', padding: 2 }}>badge</div> } } })
  const [cell, badge] = [box(table.cell(0, 0)), box(table.cell(0, 0).firstChild)]
  expect(badge.top - cell.top).toBeGreaterThan(3)
  expect(badge.top - cell.top).toBeCloseTo(cell.bottom - badge.bottom, 0)
})

it('opens a menu at its button under CSS zoom', async () => {
  const button = showTable({ data }, { css: 'width: 900px; height: 500px; zoom: 0.7' }).header(6).querySelector('button')
  await click(button)
  expect(box(page.getByRole('menu').element()).left).toBeCloseTo(box(button).left, 0)
})

it('keeps its position when its parent moves it', async () => {
  const inOrder = names => names.map(name => <div key={name} id={name} style={{ height: 200 }}><HighTable data={data} focus={false} /></div>)
  const { render } = mount(inOrder(['first', 'second']))
  const table = look(document.getElementById('first'))
  await table.scrollTo(0.001)
  const { scrollTop } = table.grid
  render(inOrder(['second', 'first']))
  await expect.poll(() => table.grid.scrollTop).toBe(scrollTop)
})

it('is styled when it is attached to a shadow root after its mount', async () => {
  const table = showTable({ data }, { into: document.createElement('div') })
  document.body.appendChild(document.createElement('div')).attachShadow({ mode: 'open' }).append(table.parent)
  await expect.poll(() => table.rowElement(0).offsetHeight).toBe(33)
})
