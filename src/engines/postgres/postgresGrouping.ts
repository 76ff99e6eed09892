import { textOrBytes } from '../../values/bytes.js'
import type { Grouping } from '../dialect/database.js'
import { bytesOfHex } from '../dialect/engineText.js'
import { middleTerms, selected, selectedDoubles } from '../dialect/grouping.js'
import { postgresFloat } from './postgresColumn.js'

export function postgresGrouping(): Grouping {
  const double = postgresFloat('float8')
  return {
    double,
    asDouble: ({ sql }) => `CAST(${sql} AS float8)`,
    asSingle: sql => `CAST(${sql} AS float4)`,
    any: sql => `min(${sql})`,
    countDistinct: sql => `count(DISTINCT ${sql})`,
    extreme({ sql, ordered, output, outputOf, type, decode }, op) {
      if (ordered.startsWith('convert_to')) return selected(`${op}(encode(${ordered}, 'hex') COLLATE "C")`, hex => textOrBytes(bytesOfHex(String(hex))))
      // Some of these have no min, and the text that is fetched for each sorts as it does.
      const isByText = ['boolean', 'uuid', 'binary', 'string'].includes(type.kind)
      return selected(isByText ? `${op}((${output}) COLLATE "C")` : outputOf(`${op}(${sql})`), decode)
    },
    exactSum: ({ sql }) => selected(`CAST(sum(${sql}) AS text)`, String),
    middles: sql => selectedDoubles(double, ...middleTerms(sql)),
    hours({ sql, type }, start) {
      if (type.kind === 'time') return `date_part('hour', ${sql})`
      return `(date_part('epoch', date_trunc('${start ?? 'hour'}', ${type.utc ? `${sql} AT TIME ZONE 'UTC'` : `CAST(${sql} AS timestamp)`})) / 3600)`
    },
    exactBin({ sql }, width) {
      const value = `CAST(${sql} AS numeric)`
      // The test leaves out NaN and the infinities.
      return `CASE WHEN ${value} - ${value} = 0 THEN ${value} - mod(mod(${value}, ${width}) + ${width}, ${width}) ELSE ${value} END`
    },
  }
}
