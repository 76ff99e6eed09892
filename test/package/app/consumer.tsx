import HighTable, { useDataFrame, type TableProps } from 'hightable'
import { arrayDataFrame, type DataFrame } from 'hightable/dataframe'
import { parquetDataFrame } from 'hightable/parquet'

const empty: DataFrame = arrayDataFrame([])

export function FileTable({ url, ...props }: { url: string } & Omit<TableProps, 'data'>) {
  const { data } = useDataFrame(signal => parquetDataFrame(url, { signal }), [url])
  return <HighTable {...props} data={data ?? empty} />
}

// @ts-expect-error Types that had decayed to `any` would accept this.
export const notAFrame = <HighTable data={[]} />
// @ts-expect-error The same, for the Parquet entry.
export const notASource = parquetDataFrame(1)
