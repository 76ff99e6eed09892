import { arrayDataFrame } from 'hightable'
import { expect, it, vi } from 'vitest'
import { userEvent } from 'vitest/browser'
import { centre, click, drag, focused, keys, pick, violations } from '../../support/actions.ts'
import { computedFrame } from '../../support/frames.ts'
import { nextFrame, settle, showTable } from '../../support/table.tsx'
import { showUneven } from './support.tsx'

async function encoded(type) {
  const canvas = new OffscreenCanvas(200, 100)
  canvas.getContext('2d').fillRect(0, 0, 50, 50)
  return new Uint8Array(await (await canvas.convertToBlob({ type })).arrayBuffer())
}

const GIF = 'R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7'
const SVG = '<?xml version="1.0"?>\n<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9" onload="top.hasRun = true"/>'
const cellsOf = (values, column, props) => ({ data: arrayDataFrame(values.map(value => ({ value }))), columns: [{ name: 'value', ...column }], ...props })
const drawn = table => table.all('[role=gridcell]').map(cell => cell.querySelector('img')?.naturalWidth ?? cell.textContent)

it('tells pictures from their bytes, and says which are broken', async () => {
  const [png, jpeg, webp] = await Promise.all(['png', 'jpeg', 'webp'].map(type => encoded(`image/${type}`)))
  const bytes = [png, { bytes: jpeg, path: 'a.png' }, webp.buffer, Uint8Array.from(atob(GIF), letter => letter.charCodeAt(0)), new TextEncoder().encode(SVG)]
  const others = [`data:image/gif;base64,${GIF}`, png.slice(0, 12), new Uint8Array([1, 2]), `${location.origin}/package.json`, null, 'a.png', 'data:text/html,hi']
  const table = showTable(cellsOf([...bytes, ...others], { display: 'image' }))
  await expect.poll(() => drawn(table)).toEqual([200, 200, 200, 1, 9, 1, 'Broken image', 'Broken image', 'Broken image', 'null', 'a.png', 'data:text/html,hi'])
  expect([table.cell(4, 0).querySelector('img').src.slice(0, 19), table.parent.querySelector('svg'), window.hasRun]).toEqual(['data:image/svg+xml;', null, undefined])
  expect(table.cell(0, 0).querySelector('img').height).toBe(26)
  expect(await violations(table.parent)).toEqual([])
  await keys('Shift+Enter')
  await expect.poll(() => table.parent.querySelector('dialog img')?.width).toBe(200)
})

it('holds only the pictures of drawn rows, in rows that fit them', async () => {
  const png = await encoded('image/png')
  const [made, freed] = [vi.spyOn(URL, 'createObjectURL'), vi.spyOn(URL, 'revokeObjectURL')]
  const data = { ...computedFrame(1e6, 1), getCell: () => ({ value: png.slice() }) }
  const table = await showUneven({ data, rowHeight: 'auto', columns: [{ name: 'c0', display: 'image' }] })
  for (const fraction of [0.2, 0.5, 0.9]) await table.scrollTo(fraction)
  await settle()
  expect(new Set(table.heights())).toEqual(new Set([87]))
  expect([made.mock.calls.length - freed.mock.calls.length, table.all('img').length < 25]).toEqual([table.all('img').length, true])
  table.unmount()
  expect(freed.mock.calls.length).toBe(made.mock.calls.length)
})

it('leaves an http address as text with remoteImages off', async () => {
  const table = showTable(cellsOf([`data:image/gif;base64,${GIF}`, `${location.origin}/a.png`], { display: 'image', remoteImages: false }))
  await expect.poll(() => drawn(table)).toEqual([1, `${location.origin}/a.png`])
})

it('links only http, https and mailto, reaches a link by Enter, and marks a match in it', async () => {
  const links = ['https://example.com/a?b=<i>', 'HTTP://example.com', 'mailto:a@example.com']
  const texts = ['javascript:alert(1)', ' javascript:alert(1)//https://a', 'data:text/html,a', 'ftp://example.com', '//example.com', 'https://', 'example.com']
  const table = showTable(cellsOf([...links, ...texts], { display: 'link' }, { find: true }))
  await expect.poll(() => table.all('a').map(link => [link.getAttribute('href'), link.rel, link.tabIndex])).toEqual(links.map(link => [link, 'noopener noreferrer', -1]))
  expect(table.texts(0)).toEqual([...links, ...texts])
  await keys('Enter')
  expect(document.activeElement).toBe(table.all('a')[0])
  await keys('Escape', 'Control+f')
  await userEvent.keyboard('mailto')
  await expect.poll(() => table.all('a mark').map(mark => mark.textContent)).toEqual(['mailto'])
})

const GROUPS = ['A', 'A', ['A', 'x'], ['A', 'x'], ['B', 'x'], undefined, ...Array(30).fill('Long')]

async function grouped(options) {
  const columns = GROUPS.map((group, index) => ({ name: `c${index}`, group, width: 100, pinned: index === 0 ? 'start' : undefined }))
  const table = showTable({ data: computedFrame(1000, columns.length), columns }, options)
  await expect.poll(() => table.grid.ariaRowCount).toBe('1003')
  await settle()
  const names = () => table.grid.querySelector('.hightable-header-row')
  const header = position => names().querySelector(`[aria-colindex="${position + 2}"]`)
  /** Each with its first column and its span, once it is seen to lie over just those. */
  const headings = level => table.all(`.hightable-headings[aria-rowindex="${level}"] > [role=columnheader]`).map(heading => {
    const [first, span] = [heading.ariaColIndex - 2, Number(heading.ariaColSpan)]
    const edges = [header(first), header(first + span - 1)].map(cell => cell.getBoundingClientRect())
    const { left, right } = heading.getBoundingClientRect()
    expect([left, right]).toEqual([Math.min(...edges.map(box => box.left)), Math.max(...edges.map(box => box.right))])
    return `${heading.textContent} ${first}+${span}`
  })
  return { ...table, names, header, headings }
}

it.each(['ltr', 'rtl'])('nests headings, splits them at a pin, and spans only what is drawn, %s', async dir => {
  document.body.dir = dir
  const table = await grouped()
  expect([table.headings(1), table.headings(2)]).toEqual([['A 0+1', 'A 1+3', 'B 4+1', 'Long 6+2'], ['x 2+2', 'x 4+1']])
  expect([table.names().ariaRowIndex, document.activeElement.parentElement.ariaRowIndex]).toEqual(['3', '4'])
  expect(await violations(table.parent)).toEqual([])
  table.grid.scrollLeft = dir === 'rtl' ? -1550 : 1550
  await settle()
  expect(table.headings(1)).toEqual(['A 0+1', expect.stringMatching(/^Long 1\d\+[89]$/)])
  const label = table.all('.hightable-heading > span').at(-1)
  expect(document.elementFromPoint(...centre(label))).toBe(label)
  expect(await violations(table.parent)).toEqual([])
})

it('has headings follow a resize, a move and hiding, and keeps the keys and the last row right under them', async () => {
  const table = await grouped()
  await click(table.all('.hightable-heading[role]')[1])
  expect(focused()).toEqual([2, 0])
  const [x, y] = centre(table.header(2).querySelector('[data-part=edge]'))
  await drag([x, y], [x + 40, y])
  await pick(table, 3, 'Move right')
  expect(table.headings(1).slice(0, 4)).toEqual(['A 0+1', 'A 1+2', 'B 3+1', 'A 4+1'])
  for (let hidden = 0; hidden < 3; hidden++) await pick(table, 2, 'Hide column')
  await expect.poll(() => table.grid.ariaRowCount).toBe('1002')
  await keys('ArrowDown')
  expect(document.activeElement.getBoundingClientRect().top).toBe(table.names().getBoundingClientRect().bottom)
  await keys('ArrowUp', 'ArrowUp')
  expect(document.activeElement.parentElement).toBe(table.names())
  await keys('Control+End')
  await nextFrame()
  expect(document.activeElement.parentElement.getBoundingClientRect().bottom).toBe(table.grid.clientHeight)
})
