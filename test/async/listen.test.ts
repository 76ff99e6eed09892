import { setImmediate } from 'node:timers/promises'
import { setFlagsFromString } from 'node:v8'
import { runInNewContext } from 'node:vm'
import { expect, it, vi } from 'vitest'
import { listen } from '../../src/async/listen.js'

it('does not call a listener that an earlier one removed', () => {
  const target = new EventTarget()
  const [removed, kept] = [vi.fn(), vi.fn()]
  listen(target, 'update', () => { remove() })
  const remove = listen(target, 'update', removed)
  listen(target, 'update', kept)
  target.dispatchEvent(new Event('update'))
  expect([removed.mock.calls.length, kept.mock.calls.length]).toEqual([0, 1])
})

it('lets go of a removed listener, while its target lasts', async () => {
  setFlagsFromString('--expose-gc')
  const target = new EventTarget()
  const listeners = [0, 1].map(() => {
    const listener = () => undefined
    listen(target, 'update', listener)()
    return new WeakRef(listener)
  })
  // A WeakRef keeps what it refers to until the task ends.
  await setImmediate()
  runInNewContext('gc')()
  expect(listeners.map(listener => listener.deref())).toEqual([undefined, undefined])
  target.dispatchEvent(new Event('update'))
})
