import HighTable from 'hightable'
import { parquetDataFrame } from 'hightable/parquet'
import { createElement } from 'react'
import { createRoot } from 'react-dom/client'

const query = new URLSearchParams(location.search)
const ownWorker = () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' })

parquetDataFrame(query.get('file'), query.has('own-worker') ? { worker: ownWorker } : undefined).then(data => {
  createRoot(document.getElementById('root')).render(createElement(HighTable, { data }))
})
