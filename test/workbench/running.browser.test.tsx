import HighTable, { exportDataFrame } from 'hightable'
import { createRef, useEffect } from 'react'
import { describe, expect, it, vi } from 'vitest'
import { page } from 'vitest/browser'
import { click, keys } from '../support/actions.ts'
import { nextFrame } from '../support/table.tsx'
import { button, CITIES, never, numbers, showWorkbench } from './workbench.tsx'

const NORWAY = 'SELECT city FROM cities WHERE country = \'NO\''

describe('a run', () => {
  it('waits for the reader, and then shows rows, their count and the time', async () => {
    const [tables, onRun] = [vi.fn(() => CITIES), vi.fn()]
    const workbench = await showWorkbench({ tables, onRun, defaultQuery: NORWAY })
    expect([workbench.status(), tables.mock.calls, onRun.mock.calls]).toEqual(['', [], []])
    await button('Run').click()
    await expect.poll(() => workbench.column(0)).toEqual(['Oslo', 'Bergen'])
    await expect.poll(workbench.status).toMatch(/^2 rows · [\d.]+ m?s$/)
    expect(onRun.mock.calls).toEqual([[NORWAY]])
  })

  it.each(['Control', 'Meta'])('starts on %s+Enter, which leaves the text and the focus alone', async key => {
    const workbench = await showWorkbench({ defaultQuery: `${NORWAY} LIMIT 1` })
    workbench.editor().focus()
    await keys(`${key}+Enter`)
    await expect.poll(workbench.status).toMatch(/^1 row · /)
    expect([workbench.text(), workbench.editor().matches(':focus')]).toEqual([`${NORWAY} LIMIT 1`, true])
  })

  it('starts once with autoRun, however often inline props change', async () => {
    const onRun = vi.fn()
    const inline = () => ({ tables: { cities: [...CITIES] }, functions: {}, labels: { run: 'Go' }, toolbar: <b>Tools</b>, onRun: query => onRun(query) })
    const workbench = await showWorkbench({ ...inline(), autoRun: true, defaultQuery: NORWAY })
    await expect.poll(() => workbench.column(0)).toEqual(['Oslo', 'Bergen'])
    const { grid } = workbench.table()
    for (let round = 0; round < 3; round++) workbench.update(inline())
    await nextFrame()
    expect([onRun.mock.calls.length, grid.isConnected, workbench.parent.textContent]).toEqual([1, true, expect.stringMatching(/Go.*Tools/)])
  })

  it('uses the latest tables and functions', async () => {
    const ref = createRef()
    const workbench = await showWorkbench({ ref, defaultQuery: 'SELECT SHOUT(city) FROM cities' })
    workbench.update({ tables: { cities: [{ city: 'Rome' }] }, functions: { SHOUT: { apply: async text => `${text}!`, arguments: { min: 1, max: 1 } } } })
    ref.current.run()
    await expect.poll(() => workbench.column(0)).toEqual(['Rome!'])
  })

  it('does not start on blank text', async () => {
    const onRun = vi.fn()
    const workbench = await showWorkbench({ onRun, autoRun: true, defaultQuery: ' \n' })
    workbench.editor().focus()
    await keys('Control+Enter')
    expect([onRun.mock.calls, button('Run').element().ariaDisabled]).toEqual([[], 'true'])
  })

  it('never shows the late answer of the run before', async () => {
    const late = Promise.withResolvers()
    const workbench = await showWorkbench({ tables: name => name === 'slow' ? late.promise : CITIES, autoRun: true, defaultQuery: 'SELECT * FROM slow' })
    workbench.update({ query: NORWAY })
    await button('Run').click()
    await expect.poll(() => workbench.column(0)).toEqual(['Oslo', 'Bergen'])
    late.resolve([{ city: 'Late' }])
    await nextFrame()
    expect([workbench.column(0), workbench.alert()]).toEqual([['Oslo', 'Bergen'], undefined])
  })

  it('gives a result that sorts and exports', async () => {
    let result
    const workbench = await showWorkbench({ autoRun: true, defaultQuery: NORWAY, renderResult: frame => <HighTable data={result = frame} /> })
    await expect.poll(() => workbench.column(0)).toEqual(['Oslo', 'Bergen'])
    await click(workbench.table().header(0))
    await expect.poll(() => workbench.column(0)).toEqual(['Bergen', 'Oslo'])
    expect(await new Response(exportDataFrame(result, { format: 'jsonl' })).text()).toBe('{"city":"Oslo"}\n{"city":"Bergen"}\n')
  })

  it('closes its frame, once what was drawn for it has gone', async () => {
    const frames = []
    const lastReads = []
    function Result({ frame }) {
      useEffect(() => {
        frames.push(frame)
        return () => { lastReads.push(frame.fetch({ rowStart: 0, rowEnd: 1 }).catch(error => error.message)) }
      }, [frame])
      return 'Drawn'
    }
    const workbench = await showWorkbench({ autoRun: true, defaultQuery: NORWAY, renderResult: frame => <Result frame={frame} /> }, { strict: false })
    await expect.poll(() => frames.length).toBe(1)
    await button('Run').click()
    await expect.poll(() => frames.length).toBe(2)
    expect(await lastReads[0]).not.toBe('This frame is closed.')
    workbench.unmount()
    for (const frame of frames) await expect(frame.fetch({ rowStart: 0, rowEnd: 1 })).rejects.toThrow('closed')
  })

  it('stays open past the next run, for as long as holdResult asks', async () => {
    const frames = new Set()
    const hold = Promise.withResolvers()
    const renderResult = frame => `Result ${frames.add(frame).size}`
    const holdResult = frame => frames.has(frame) ? hold.promise : undefined
    const workbench = await showWorkbench({ autoRun: true, defaultQuery: NORWAY, renderResult, holdResult })
    await expect.poll(() => workbench.parent.textContent).toContain('Result 1')
    await button('Run').click()
    await expect.poll(() => workbench.parent.textContent).toContain('Result 2')
    const [first] = frames
    expect(await new Response(exportDataFrame(first, { format: 'csv' })).text()).toBe('city\nOslo\nBergen\n')
    expect(workbench.parent.textContent).toContain('Result 2')
    hold.reject(new Error('The export failed.'))
    await expect.poll(() => first.fetch({ rowStart: 0, rowEnd: 1 }).catch(error => error.message)).toContain('closed')
  })
})

describe('a result that grows', () => {
  const growing = (source, more) => showWorkbench({ tables: { numbers: source }, autoRun: true, defaultQuery: 'SELECT n FROM numbers', ...more })
  const isBusy = workbench => workbench.parent.querySelector('.hightable-run-status [role=status]').ariaBusy

  it('says how many rows it has so far, and counts the rest on request', async () => {
    const workbench = await growing(numbers(5000))
    await expect.poll(workbench.status).toMatch(/^[\d,]+ rows so far · /)
    await button('Count all').click()
    await expect.poll(workbench.status).toMatch(/^5,000 rows · /)
    expect([button('Count all').query(), document.activeElement.textContent]).toEqual([null, 'Cancel'])
  })

  it('counts the time in which it is waited for, and no other', async () => {
    let now = 0
    let result
    vi.spyOn(performance, 'now').mockImplementation(() => now)
    const source = numbers(5000, n => {
      if (n === 0 || n === 4999) now += 2000
    })
    const workbench = await growing(source, { renderResult: frame => void (result = frame) })
    await expect.poll(workbench.status).toMatch(/so far · 2.0 s$/)
    await expect.poll(() => isBusy(workbench)).toBe('false')
    now += 60_000
    await result.finish()
    await expect.poll(workbench.status).toBe('5,000 rows · 4.0 s')
  })

  it('keeps its rows when the count is cancelled', async () => {
    const workbench = await growing(numbers(Infinity, n => n === 5000 && never()))
    await button('Count all').click()
    await expect.poll(workbench.status).toMatch(/^[45],\d+ rows so far/)
    await button('Cancel').click()
    await expect.poll(() => isBusy(workbench)).toBe('false')
    expect([workbench.column(0)[0], workbench.status()]).toEqual(['0', expect.stringContaining('so far')])
  })

  it('keeps its rows when the query then fails, and says so', async () => {
    const onError = vi.fn()
    const workbench = await growing(numbers(Infinity, n => n === 5000 && Promise.reject(new Error('The disk is gone.'))), { onError })
    await button('Count all').click()
    await expect.poll(workbench.alert).toContain('The disk is gone.')
    expect([workbench.status(), workbench.column(0)[0], onError.mock.calls.length]).toEqual([expect.stringMatching(/^Failed · [\d,]+ rows so far/), '0', 1])
  })
})

describe('Cancel', () => {
  it('stops a table from opening', async () => {
    const [tables, onError] = [vi.fn(never), vi.fn()]
    const workbench = await showWorkbench({ tables, onError, autoRun: true, defaultQuery: NORWAY })
    await expect.poll(() => tables.mock.calls.length).toBe(1)
    expect(workbench.status()).toMatch(/^Running… · /)
    await button('Cancel').click()
    expect([workbench.status(), tables.mock.calls[0][1].aborted, onError.mock.calls]).toEqual(['Cancelled', true, []])
  })

  it('stops a GROUP BY that would never end', async () => {
    const source = numbers(Infinity, n => n === 10 && never())
    const workbench = await showWorkbench({ tables: { numbers: source }, autoRun: true, defaultQuery: 'SELECT n, COUNT(*) FROM numbers GROUP BY n' })
    await expect.poll(() => source.signals.length).toBe(1)
    await button('Cancel').click()
    expect([workbench.status(), source.signals[0].aborted, workbench.table(), workbench.alert()]).toEqual(['Cancelled', true, null, undefined])
  })
})

describe('an error', () => {
  it('is marked in the text that ran, and in no other', async () => {
    const workbench = await showWorkbench({ autoRun: true, defaultQuery: 'SELECT \'😀\'\r\nFROM towns' })
    await expect.poll(workbench.alert).toContain('towns')
    await expect.poll(workbench.marked).toBe('towns')
    expect([workbench.status(), workbench.table()]).toEqual([expect.stringMatching(/^Failed/), null])
    await button('Show in query').click()
    await keys(...'cities')
    await expect.poll(workbench.marked).toBe('')
    expect([workbench.text(), button('Show in query').query()]).toEqual(['SELECT \'😀\'\nFROM cities', null])
    await keys('Control+Enter')
    await expect.poll(workbench.status).toMatch(/^3 rows/)
    expect(workbench.alert()).toBeUndefined()
  })

  it('at the end of the text is marked there', async () => {
    const workbench = await showWorkbench({ autoRun: true, defaultQuery: 'SELECT city FROM cities WHERE' })
    await expect.poll(() => workbench.inEditor('.cm-lintPoint-error, .cm-lintRange-error').length).toBe(1)
  })

  it('stays text, and reaches onError once', async () => {
    const error = new Error('<img src=x onerror=alert(1)>')
    const onError = vi.fn()
    const workbench = await showWorkbench({ tables: () => Promise.reject(error), onError, autoRun: true, defaultQuery: NORWAY })
    await expect.element(page.getByRole('alert')).toHaveTextContent(error.message)
    await expect.poll(() => onError).toHaveBeenCalled()
    expect([workbench.parent.querySelector('img'), onError.mock.calls]).toEqual([null, [[error]]])
  })
})

describe('Reset', () => {
  it('brings the default query back and clears the result, and Undo takes that back', async () => {
    const workbench = await showWorkbench({ defaultQuery: NORWAY })
    await workbench.retype('SELECT COUNT(*) FROM cities')
    await keys('Control+Enter')
    await expect.poll(workbench.status).toMatch(/^1 row/)
    await button('Reset').click()
    expect([workbench.text(), workbench.status(), workbench.table()]).toEqual([NORWAY, '', null])
    workbench.editor().focus()
    await keys('Control+z')
    expect(workbench.text()).toBe('SELECT COUNT(*) FROM cities')
  })

  it('runs the default query with autoRun', async () => {
    const onQueryChange = vi.fn()
    const workbench = await showWorkbench({ autoRun: true, defaultQuery: NORWAY, query: 'SELECT COUNT(*) FROM cities', onQueryChange })
    await expect.poll(() => workbench.column(0)).toEqual(['3'])
    await button('Reset').click()
    await expect.poll(() => workbench.column(0)).toEqual(['Oslo', 'Bergen'])
    expect(onQueryChange.mock.calls).toEqual([[NORWAY]])
  })
})
