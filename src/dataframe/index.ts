export type { ColumnType } from '../values/columnType.js'
export { formatValue } from '../values/formatValue.js'
export { arrayDataFrame } from './arrayDataFrame.js'
export type { CacheStats, DataFrame, OrderBy, ResolvedValue } from './contract.js'
