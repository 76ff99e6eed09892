import type { Grouping, SqlColumn } from '../dialect/database.js'
import { middleTerms, selected, selectedDoubles } from '../dialect/grouping.js'
import { duckdbHandling } from './duckdbColumn.js'

const EPOCH = 'DATE \'1970-01-01\''

/** By counts since 1970, which depend on no zone and need no extension. */
function finiteHours({ sql, type: { kind, unit } }: SqlColumn): string {
  if (kind === 'date') return `(${sql} - ${EPOCH}) * 24`
  const [count, perHour] = unit === 'ns' ? [`epoch_ns(${sql})`, 3600e9] : [`epoch_us(${sql})`, 3600e6]
  return `(${count} // ${perHour} - CAST(${count} % ${perHour} < 0 AS INTEGER))`
}

export function duckdbGrouping(): Grouping {
  const double = duckdbHandling('DOUBLE')
  return {
    double,
    asDouble: ({ sql }) => `CAST(${sql} AS DOUBLE)`,
    asSingle: sql => `CAST(${sql} AS FLOAT)`,
    any: sql => `any_value(${sql})`,
    countDistinct: sql => `count(DISTINCT ${sql})`,
    extreme({ sql, ordered, type, outputOf, decode }, op) {
      return selected(outputOf(ordered === sql || type.kind === 'string' ? `${op}(${ordered})` : `arg_${op}(${sql}, ${ordered})`), decode)
    },
    exactSum({ sql, sqlType }) {
      // Its own sum of these is a double.
      const term = sqlType === 'UHUGEINT' ? `CAST(${sql} AS HUGEINT)` : sql
      return selected(`CAST(sum(${term}) AS VARCHAR)`, String)
    },
    compensatedSum: sql => `fsum(${sql})`,
    middles: sql => selectedDoubles(double, ...middleTerms(sql)),
    hours(column, start) {
      const { sql, type } = column
      if (type.kind === 'time') return `CAST(hour(${sql}) AS DOUBLE)`
      const hours = finiteHours(column)
      const finite = start ? `(CAST(date_trunc('${start}', ${EPOCH} + CAST(floor(${hours} / 24) AS INTEGER)) AS DATE) - ${EPOCH}) * 24` : hours
      return `CASE WHEN isfinite(${sql}) THEN CAST(${finite} AS DOUBLE) ELSE CAST(CAST(${sql} AS VARCHAR) AS DOUBLE) END`
    },
  }
}
