import { MILLIS_PER_DAY } from '../../values/moment.js'
import { dateText, timeText } from '../../values/momentText.js'
import { contentOf, tagsNamed } from './xmlTags.js'

/** A cell holds a date or a time as a count of days. Only its number format tells so. */
export type Clock = 'date' | 'timestamp' | 'time' | 'elapsed'

/** Days from day 0 of each date system to 1970. The first counts a 29 February 1900, its day 60, that never was. */
const DAYS_TO_1970 = { from1900: 25_569, from1904: 24_107 }
const LAST_DAY = 2_958_465

/** ECMA-376 part 1, 18.8.30, with the East Asian and Thai formats. */
function builtInClock(id: number): Clock | undefined {
  const isIn = (...ranges: [number, number][]): boolean => ranges.some(([first, last]) => id >= first && id <= last)
  if (id === 46 || id === 79) return 'elapsed'
  if (id === 22 || id === 77) return 'timestamp'
  if (isIn([18, 21], [32, 35], [45, 47], [55, 56], [75, 76], [78, 80])) return 'time'
  return isIn([14, 17], [27, 31], [36, 36], [50, 58], [71, 74], [81, 81]) ? 'date' : undefined
}

function customClock(code: string): Clock | undefined {
  const bare = code.replace(/"[^"]*"|[\\_*].|general/gi, '')
  if (/\[(h+|m+|s+)\]/i.test(bare)) return 'elapsed'
  const letters = bare.replace(/\[[^\]]*\]|AM\/PM|A\/P/gi, '').split(';')[0]
  if (/[#?]|(?<!s[.,]0*)0/i.test(letters)) return undefined
  if (/[hs]/i.test(letters)) return /[dy]|mmm/i.test(letters) ? 'timestamp' : 'time'
  return /[dmy]/i.test(letters) ? 'date' : undefined
}

/** By the index that a cell gives as its style. */
export function styleClocks(stylesXml: string): (Clock | undefined)[] {
  const codes = new Map(tagsNamed(contentOf(stylesXml, 'numFmts'), 'numFmt').map(({ numFmtId, formatCode }) => [numFmtId, formatCode]))
  return tagsNamed(contentOf(stylesXml, 'cellXfs'), 'xf').map(({ numFmtId }) => {
    const code = codes.get(numFmtId)
    return code === undefined ? builtInClock(Number(numFmtId)) : customClock(code)
  })
}

/** To the millisecond, which is all that Excel enters or shows. `undefined` for a number that is no date. */
export function serialText(serial: number, clock: Clock, isFrom1904: boolean): string | undefined {
  if (!(Math.abs(serial) < LAST_DAY + 1) || serial < 0 && clock !== 'elapsed') return undefined
  const millis = Math.round(serial * MILLIS_PER_DAY)
  const day = Math.floor(millis / MILLIS_PER_DAY)
  if (clock === 'elapsed' || day === 0 && (clock === 'time' || !isFrom1904)) return timeText(BigInt(millis), 'ms')
  const date = isFrom1904 ? dateText(day - DAYS_TO_1970.from1904) : day === 60 ? '1900-02-29' : dateText(day - DAYS_TO_1970.from1900 + (day < 60 ? 1 : 0))
  const sinceMidnight = millis - day * MILLIS_PER_DAY
  return clock === 'date' && sinceMidnight === 0 ? date : `${date}T${timeText(BigInt(sinceMidnight), 'ms')}`
}
