export { HighTable, HighTable as default } from './components/HighTable.js'
export type { ColumnConfig, TableProps } from './components/props.js'
export * from './dataframe/index.js'
export { useDataFrame } from './hooks/useDataFrame.js'
