import { describe, expect, it } from 'vitest'
import { runningOnce } from '../../scripts/sharedModules.ts'

/** Two copies of a module, as two scripts of one worker would hold them. */
function copies(code) {
  const shared = runningOnce(code, code) ?? code
  return Promise.all(['first', 'second'].map(script => import(/* @vite-ignore */ `data:text/javascript,${encodeURIComponent(`${shared}\n// ${script}`)}`)))
}

describe('a module in several scripts of a worker', () => {
  it.each([
    'let count = 0; export function next() { return ++count }',
    'const seen = new Set(); export const next = () => seen.add({}).size',
    'const seen = []; export const next = () => seen.push(0)',
  ])('has one state: %s', async code => {
    const [first, second] = await copies(code)
    expect([first.next(), second.next(), first.next()]).toEqual([1, 2, 3])
  })

  it('has one class for an error', async () => {
    const [first, second] = await copies('export class LimitError extends RangeError {}')
    expect(new first.LimitError()).toBeInstanceOf(second.LimitError)
  })

  it('is left to be shaken if it has no state', () => {
    expect(runningOnce('const UNITS = new Set(["s"]); export const isUnit = text => UNITS.has(text)', 'units.ts')).toBeUndefined()
  })

  it('may not export a variable, whose changes the others would miss', () => {
    expect(() => runningOnce('export let count = 0', 'count.ts')).toThrow('count.ts exports a variable')
  })
})
