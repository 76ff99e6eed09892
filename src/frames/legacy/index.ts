// The entry hightable/helpers/dataframe/legacy/index.js, where older code imports this from.
export { convertV1ToDataFrame, type AsyncRow, type DataFrameV1 } from './convertV1ToDataFrame.js'
