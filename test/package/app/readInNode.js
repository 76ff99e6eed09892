import { parquetDataFrame } from 'hightable/parquet'
import { readFileSync } from 'node:fs'

const frame = await parquetDataFrame(readFileSync(process.argv[2]))
await frame.fetch({ rowStart: 1, rowEnd: 2 })
console.log(frame.header.map(column => frame.getCell({ row: 1, column }).value).join())
frame.close()
