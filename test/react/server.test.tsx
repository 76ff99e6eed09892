import HighTable, { arrayDataFrame } from 'hightable'
import { renderToString } from 'react-dom/server'
import { expect, it } from 'vitest'
import { lazyFrame } from '../support/frames.ts'

it('renders its first rows in Node, where there is no window', () => {
  expect(typeof window).toBe('undefined')
  expect(renderToString(<HighTable data={arrayDataFrame([{ city: 'Lyon' }])} />)).toContain('>Lyon<')
})

it('starts no fetch there', () => {
  const data = lazyFrame(1e9)
  expect(renderToString(<HighTable data={data} />)).toContain('aria-busy="true"')
  expect(data.calls).toEqual([])
})
