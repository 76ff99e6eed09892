import { SqlWorkbench } from 'hightable/workbench'
import { createRef, useState } from 'react'
import { describe, expect, it, vi } from 'vitest'
import { userEvent } from 'vitest/browser'
import { keys, violations } from '../support/actions.ts'
import { mount } from '../support/table.tsx'
import { button, CITIES, never, numbers, reader, showWorkbench } from './workbench.tsx'

describe('the text', () => {
  it('is a plain field until CodeMirror takes over, with its focus and selection', async () => {
    const ref = createRef()
    const { parent } = mount(<SqlWorkbench ref={ref} defaultQuery={'SELECT 1\nAS a\n-- three'} />)
    const barTop = () => parent.querySelector('.hightable-bar').offsetTop
    const before = barTop()
    ref.current.focus({ start: 7, end: 8 })
    expect(document.activeElement.value).toBe('SELECT 1\nAS a\n-- three')
    await expect.poll(() => parent.querySelector('textarea')).toBeNull()
    await keys('2')
    expect([reader(parent).text(), Math.abs(barTop() - before) <= 1]).toEqual(['SELECT 2\nAS a\n-- three', true])
  })

  it('follows a parent that controls it, and hears nothing of its own changes', async () => {
    const heard = []
    function Parent() {
      const [query, setQuery] = useState('')
      return (
        <>
          <button onClick={() => setQuery('SELECT 2')}>Two</button>
          <SqlWorkbench query={query} onQueryChange={text => { heard.push(text); setQuery(text.replace(/x/g, '')) }} />
        </>
      )
    }
    const workbench = reader(mount(<Parent />).parent)
    await expect.poll(workbench.editor).toBeDefined()
    await workbench.retype('1x')
    await expect.poll(workbench.text).toBe('1')
    await button('Two').click()
    expect([workbench.text(), heard]).toEqual(['SELECT 2', ['1', '1x']])
  })

  it('can be run but not changed when read-only', async () => {
    const workbench = await showWorkbench({ readOnly: true, defaultQuery: 'SELECT city FROM cities' })
    await workbench.retype('x')
    await keys('Control+Enter')
    await expect.poll(workbench.status).toMatch(/^3 rows/)
    expect([workbench.text(), workbench.editor().ariaReadOnly]).toEqual(['SELECT city FROM cities', 'true'])
  })

  it('has its keywords, strings, numbers and comments coloured, and names plain', async () => {
    const workbench = await showWorkbench({ defaultQuery: 'SELECT value, \'a\', 1 -- note', style: { '--hightable-accent-color': 'rgb(1, 2, 3)' } })
    const coloured = workbench.inEditor('.cm-line span').map(span => [span.textContent, getComputedStyle(span).color])
    expect(coloured.map(([text]) => text)).toEqual(['SELECT', '\'a\'', '1', '-- note'])
    expect([coloured[0][1], new Set(coloured.map(([, color]) => color)).size]).toEqual(['rgb(1, 2, 3)', 4])
  })
})

describe('completion', () => {
  async function onceListed(workbench, label, ...pressed) {
    await expect.poll(() => workbench.options()[0]).toBe(label)
    // CodeMirror takes no key in the first moments of a list.
    await new Promise(resolve => setTimeout(resolve, 100))
    await keys(...pressed)
  }
  const accept = (workbench, label) => onceListed(workbench, label, 'ArrowDown', 'Enter')

  it('writes names that the query then finds', async () => {
    const workbench = await showWorkbench({ tables: { 'My orders': [{ 'say "hi"': 'hello', order: 7 }] } })
    await workbench.retype('SELECT sa')
    await accept(workbench, 'say "hi"')
    await userEvent.keyboard(', "ord')
    await accept(workbench, 'order')
    await userEvent.keyboard(' FROM my')
    await accept(workbench, 'My orders')
    expect(workbench.text()).toBe('SELECT "say ""hi""", "order" FROM "My orders"')
    await keys('Control+Enter')
    await expect.poll(() => [workbench.column(0), workbench.column(1)]).toEqual([['hello'], ['7']])
  })

  it('puts a column before the table whose name begins as it does', async () => {
    const workbench = await showWorkbench({ tables: { cities: [{ city: 'Oslo' }] } })
    await workbench.retype('SELECT * FROM cities ORDER BY ci')
    await expect.poll(() => workbench.options().slice(0, 2)).toEqual(['city', 'cities'])
  })

  it('lets Enter start a new line after a word that is typed out', async () => {
    const workbench = await showWorkbench({ defaultQuery: 'SELECT cit' })
    workbench.editor().focus()
    await keys('End', 'y')
    await onceListed(workbench, 'city', 'Enter')
    expect(workbench.text()).toMatch(/^SELECT city\n *$/)
  })

  it.each([['SELECT count(*) AS n', 'name'], ['SELECT 1 n FROM t ORDER BY n', 'name'], ['SELECT * FROM t', 't'], ['SELECT t.', 'name']])(
    'lets Enter start a new line after %s, where the list came unasked',
    async (text, label) => {
      const workbench = await showWorkbench({ tables: { t: [{ name: 'Oslo' }] } })
      await workbench.retype(text)
      await onceListed(workbench, label, 'Enter')
      expect(workbench.text().replace(/ +$/, '')).toBe(`${text}\n`)
    },
  )

  it('lets Enter take the first entry after Ctrl+Space, for that word alone', async () => {
    const workbench = await showWorkbench({ tables: { t: [{ name: 'Oslo' }] } })
    await workbench.retype('SELECT n')
    await onceListed(workbench, 'name', 'Control+ ')
    await userEvent.keyboard('a')
    await expect.poll(() => workbench.inEditor('[role=option][aria-selected]')).toHaveLength(1)
    await onceListed(workbench, 'name', 'Enter')
    await userEvent.keyboard(', ')
    await keys('Control+ ')
    await onceListed(workbench, 'name', 'n', 'u', 'l', 'l', ' ', 'n')
    await onceListed(workbench, 'name', 'Enter')
    expect(workbench.text()).toMatch(/^SELECT name, null n\n *$/)
  })

  it('knows the tables that a function has given, and opens none itself', async () => {
    const tables = vi.fn(() => CITIES)
    const workbench = await showWorkbench({ tables, autoRun: true, defaultQuery: 'SELECT * FROM \'cities.csv\' c' })
    await expect.poll(workbench.status).toMatch(/^3 rows/)
    workbench.editor().focus()
    await userEvent.keyboard('{End} WHERE c.')
    await expect.poll(workbench.options).toEqual(['city', 'country', 'people'])
    expect(tables).toHaveBeenCalledOnce()
  })
})

describe('access', () => {
  it('Tab leaves the editor, even with a list open, and passes each control', async () => {
    const workbench = await showWorkbench({ autoRun: true, defaultQuery: 'SELECT * FROM cities', toolbar: <button>Mine</button> })
    await expect.poll(workbench.status).toMatch(/^3 rows/)
    await workbench.retype('ci')
    await expect.poll(workbench.options).toContain('city')
    const stops = []
    while (stops.length < 5) {
      await keys('Tab')
      stops.push(document.activeElement.closest('[role=grid]')?.ariaLabel ?? document.activeElement.textContent)
    }
    expect([stops, workbench.text()]).toEqual([['Run', 'Cancel', 'Reset', 'Mine', 'Query result'], 'ci'])
  })

  it.each(['light', 'dark'])('axe finds no violation in any state, %s', async scheme => {
    const tables = { cities: CITIES, numbers: numbers(Infinity, n => n === 3 && never()) }
    const workbench = await showWorkbench({ tables }, { css: `width: 390px; height: 500px; color-scheme: ${scheme}` })
    const expectNone = async () => expect(await violations(workbench.parent)).toEqual([])
    await expectNone()
    workbench.update({ query: 'SELECT n, \'text\', 1 -- note\nFROM numbers' })
    await button('Run').click()
    await expect.poll(workbench.table).toBeTruthy()
    await expectNone()
    workbench.update({ query: `SELECT nosuch('text', 1) FROM cities${'\n'.repeat(20)}` })
    await button('Run').click()
    await expect.poll(workbench.marked).not.toBe('')
    workbench.editor().focus()
    await keys('Control+ ')
    await expect.poll(workbench.options).toContain('city')
    await expectNone()
  })
})

describe('layout', () => {
  const long = `SELECT * FROM cities WHERE city <> '${'x'.repeat(300)}'${'\n'.repeat(50)}`

  it('fills a parent 390 px wide with nothing out of it, and leaves most to the result', async () => {
    const toolbar = <select aria-label="Engine"><option>A built-in engine</option></select>
    const { parent, status, table } = await showWorkbench({ autoRun: true, defaultQuery: long, toolbar }, { css: 'width: 390px; height: 500px' })
    await expect.poll(status).toMatch(/^3 rows/)
    expect([parent.scrollWidth, parent.scrollHeight, table().grid.getBoundingClientRect().bottom]).toEqual([390, 500, 500])
    expect(table().grid.offsetHeight).toBeGreaterThan(220)
  })

  it('is as high as a short result in a parent with no height, and bounded for a long one', async () => {
    const workbench = await showWorkbench({ tables: { cities: CITIES, numbers: numbers(5000) }, autoRun: true, query: long }, { css: 'width: 600px' })
    await expect.poll(workbench.status).toMatch(/^3 rows/)
    expect([workbench.column(0).length, workbench.table().grid.offsetHeight]).toEqual([3, 3 * 33 + 50])
    workbench.update({ query: 'SELECT * FROM numbers' })
    await button('Run').click()
    await expect.poll(() => workbench.table()?.grid.offsetHeight).toBe(10 * 33 + 50)
  })
})
