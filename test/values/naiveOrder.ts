import fc from 'fast-check'

const isNull = value => value === null || value === undefined
const sign = (a, b) => a < b ? -1 : a > b ? 1 : 0

export function sortOf(value) {
  if (isNull(value)) return 6
  if (Array.isArray(value)) return 5
  return { boolean: 1, number: 2, bigint: 2, object: 3, string: 4 }[typeof value]
}

function compareItems(a, b, compare) {
  for (let index = 0; index < Math.min(a.length, b.length); index++) {
    const order = compare(a[index], b[index])
    if (order !== 0) return order
  }
  return sign(a.length, b.length)
}

/** The order of untyped values, said as plainly as it can be. */
export function naiveCompare(a, b) {
  if (sortOf(a) !== sortOf(b) || isNull(a)) return sign(sortOf(a), sortOf(b))
  if (Array.isArray(a)) return compareItems(a, b, naiveCompare)
  if (typeof a === 'string') return compareItems([...a], [...b], (x, y) => sign(x.codePointAt(0), y.codePointAt(0)))
  const [x, y] = [a.valueOf(), b.valueOf()]
  return Number.isNaN(x) || Number.isNaN(y) ? Number.isNaN(x) - Number.isNaN(y) : sign(x, y)
}

export function naiveOrder(records, keys) {
  return records.map((_, row) => row).sort((a, b) => {
    for (const { column, direction } of keys) {
      const [x, y] = [records[a][column], records[b][column]]
      const order = naiveCompare(x, y) * (direction === 'descending' && !isNull(x) && !isNull(y) ? -1 : 1)
      if (order !== 0) return order
    }
    return 0
  })
}

const near = centre => fc.bigInt({ min: -1100n, max: 1100n }).map(offset => centre + offset)

export const numbers = fc.oneof(
  fc.double(),
  fc.integer({ min: -3, max: 3 }),
  fc.bigInt({ min: -3n, max: 3n }),
  fc.constantFrom(NaN, -0, Infinity, -Infinity, 2 ** 53, 2 ** 63, -(2 ** 63), Number.MAX_VALUE, -Number.MAX_VALUE),
  ...[2n ** 53n, -(2n ** 53n), 2n ** 63n, -(2n ** 63n), 10n ** 400n, -(10n ** 400n), BigInt(-Number.MAX_VALUE)].map(near),
)

/** Few units, so that strings share beginnings: zeros, each length of UTF-8, and lone surrogates. */
export const strings = fc.string({ unit: fc.constantFrom('\0', 'a', 'B', 'aaaaaaaaa', 'é', '\uffff', '🙂', '\ud83d', '\udc00'), maxLength: 6 })

const scalars = fc.oneof(numbers, strings, fc.boolean(), fc.date(), fc.constantFrom(null, undefined))
export const values = fc.oneof({ weight: 5, arbitrary: scalars }, fc.array(fc.oneof(scalars, fc.array(scalars, { maxLength: 2 })), { maxLength: 3 }))
