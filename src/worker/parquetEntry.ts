// The worker of `parquetDataFrame`, with the reader that it is sure to need.
import * as parquet from '../formats/parquet/openParquet.js'
import { serveInline } from './serveInline.js'

serveInline({ parquet })
