import HighTable from 'hightable'
import { parquetDataFrame } from 'hightable/parquet'
import { createRoot } from 'react-dom/client'
import { after, lazyFrame } from '../../support/frames.ts'
import { look } from '../../support/look.ts'

const query = new URLSearchParams(location.search)
const parent = document.body.appendChild(document.createElement('div'))
document.body.style.margin = '0'
parent.style.cssText = 'width: 460px; height: 300px'
const field = document.body.appendChild(document.createElement('textarea'))
field.style.cssText = 'position: fixed; top: 0; right: 0; width: 10px'

const data = query.has('file') ? await parquetDataFrame(query.get('file')) : lazyFrame(Number(query.get('rows')), 30, after(5))
createRoot(parent).render(<HighTable data={data} />)
window.table = () => parent.querySelector('[role=grid]') && look(parent)
