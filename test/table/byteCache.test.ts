import { describe, expect, it } from 'vitest'
import { ByteCache } from '../../src/table/byteCache.ts'

const held = cache => [...'abc'].filter(key => cache.peek(key)).join('')

function filled() {
  const cache = new ByteCache(20)
  for (const key of 'ab') cache.set(key, key, 10)
  return cache
}

describe('ByteCache', () => {
  it('drops what was used longest ago, where a peek is no use', () => {
    const cache = filled()
    cache.get('a')
    cache.peek('b')
    cache.get('c')
    cache.set('c', 'c', 10)
    expect([held(cache), cache.stats()]).toEqual(['ac', { bytes: 20, hits: 1, misses: 1, evictions: 1 }])
  })

  it('counts an entry that is set again once', () => {
    const cache = filled()
    cache.set('a', 'a', 3)
    expect(cache.stats().bytes).toBe(13)
  })

  it('lets no entry that cannot stay push out others', () => {
    const cache = filled()
    cache.set('c', 'c', 21)
    expect(held(cache)).toBe('ab')
  })

  it('keeps an entry over the budget until its last pin is gone', () => {
    const cache = filled()
    const unpins = [cache.pin(['c']), cache.pin(['c'])]
    cache.set('c', 'c', 50)
    expect(unpins.map(unpin => unpin() ?? held(cache))).toEqual(['c', ''])
  })
})
