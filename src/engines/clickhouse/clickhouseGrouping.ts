// Only functions that old servers have too. Its calendar functions stop at some year, and its sums wrap around with no error.
import type { Grouping, Months, SqlColumn } from '../dialect/database.js'
import { selected, selectedDoubles } from '../dialect/grouping.js'
import { handlingOf } from './clickhouseColumn.js'

const MONTHS = { year: 12, quarter: 3, month: 1 }
/** From the first of March of the year 0 to 1970. */
const DAYS_BEFORE_1970 = 719_468

function ownHours({ sql, sqlType, type }: SqlColumn): string {
  if (type.kind === 'date') return `(toFloat64(toInt32(${sql})) * 24)`
  const digits = /DateTime64\((\d)/.exec(sqlType)?.[1]
  if (digits === undefined) return `floor(toUInt32(${sql}) / 3600)`
  const [count, perHour] = [`reinterpretAsInt64(${sql})`, `toInt64(${3600 * 10 ** Number(digits)})`]
  return `toFloat64(intDiv(${count}, ${perHour}) - (${count} % ${perHour} < 0))`
}

/** The kernel's arithmetic, in years that begin in March. The server works each repeated part out once. */
function startHours(hours: string, start: Months): string {
  const day = `(floor(${hours} / 24) + ${DAYS_BEFORE_1970})`
  const era = `floor(${day} / 146097)`
  const inEra = `(${day} - ${era} * 146097)`
  const year = `floor((${inEra} - floor(${inEra} / 1460) + floor(${inEra} / 36524) - floor(${inEra} / 146096)) / 365)`
  const inYear = `(${inEra} - 365 * ${year} - floor(${year} / 4) + floor(${year} / 100))`
  // Any day of the first month will do, so the count of months is enough: the page finds the day.
  return `(floor((${era} * 4800 + ${year} * 12 + floor((5 * ${inYear} + 2) / 153) + 2) / ${MONTHS[start]}) * ${MONTHS[start]} * 730.485 - ${(DAYS_BEFORE_1970 + 45) * 24})`
}

export function clickhouseGrouping(): Grouping {
  const double = handlingOf('Float64')
  return {
    double,
    // It groups floats by their bits.
    asDouble: ({ sql, isNaN }) => isNaN ? `if(${isNaN}, nan, toFloat64(${sql}) + 0)` : `toFloat64(${sql})`,
    asSingle: sql => `toFloat32(${sql})`,
    any: sql => `any(${sql})`,
    // To an old server's set, no NaN equals another.
    countDistinct: (sql, isDouble) => `uniqExact(${isDouble ? `reinterpretAsString(${sql})` : sql})`,
    extreme({ sql, ordered, output, outputOf, isNaN, decode, type }, op) {
      if (!isNaN) return selected(type.kind === 'string' || ordered !== sql ? `${op}(${output})` : outputOf(`${op}(${sql})`), decode)
      const { terms, read } = selectedDoubles(double, `${op}(if(${isNaN}, inf, ${sql}))`, `sum(${isNaN})`, `count(${sql})`)
      return {
        terms,
        read(raws) {
          const [best, nans, count] = read(raws) ?? []
          return nans === count || nans > 0 && op === 'max' ? NaN : best
        },
      }
    },
    exactSum({ sql, sqlType, type: { precision = 0, scale = 0 } }) {
      const isWide = precision > 38
      const [term, { output, decode }] = sqlType.includes('Decimal')
        ? [sql, handlingOf(`Decimal(${isWide ? 76 : 38}, ${scale})`)]
        : isWide ? [sql, handlingOf('Int256')] : [`toDecimal128(${sql}, 0)`, handlingOf('Decimal(38, 0)')]
      const most = 10 ** ((isWide && !sqlType.includes('Int128') ? 76 : 38) - scale)
      return {
        terms: [output(`sum(${term})`, 0), double.output(`sum(abs(toFloat64(${sql})))`, 0)],
        read: ([sum, size]) => Number(double.decode(size)) < most ? String(decode(sum)) : undefined,
      }
    },
    compensatedSum: sql => `sumKahan(${sql})`,
    middles(sql) {
      // Its quantiles leave NaN out, and take the upper of two middles.
      const ranked = `if(isNaN(${sql}), inf, ${sql})`
      const { terms, read } = selectedDoubles(double, `-quantileExact(0.5)(-${ranked})`, `quantileExact(0.5)(${ranked})`, `sum(isNaN(${sql}))`, `count(${sql})`)
      return {
        terms,
        read(raws) {
          const [low, high, nans, count] = read(raws) ?? []
          return [low, nans >= count / 2 ? NaN : high]
        },
      }
    },
    hours: (column, start) => start ? startHours(ownHours(column), start) : ownHours(column),
  }
}
