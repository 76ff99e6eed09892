import HighTable, { liveDataFrame } from 'hightable'
import { createRoot } from 'react-dom/client'
import { CHANGED_ROWS, changeOrders, dearest, makeOrders } from './orders.ts'
import { watched } from './taskWatch.ts'

export interface Feed { changes: number, skeletonCells: number, longestTask: number, isRight: boolean }

const CHANGES_A_SECOND = 20
const orders = makeOrders(1_000_000)
// A changed record is a copy in the frame. Were the first ones shared with `orders`, the heap would grow by the page's own.
const data = liveDataFrame({ key: 'id', rows: orders.map(order => ({ ...order })) })
const host = document.body.appendChild(document.createElement('div'))
host.style.height = '700px'
createRoot(host).render(<HighTable data={data} orderBy={{ column: 'price', direction: 'descending' }} />)

const sleep = (millis: number): Promise<void> => new Promise(resolve => setTimeout(resolve, millis))

function showsDearest(): boolean {
  return host.querySelector('[aria-rowindex="2"] [role="gridcell"]')?.textContent === String(dearest(orders, false)[0])
}

/** Changes rows for this long, and looks for cells that are loading in every frame. */
async function runFeed(seconds: number): Promise<Feed> {
  let [changes, skeletonCells] = [0, 0]
  let frame = requestAnimationFrame(function look() {
    skeletonCells += host.querySelectorAll('.hightable-cell[aria-busy]').length
    frame = requestAnimationFrame(look)
  })
  const timer = setInterval(() => {
    data.upsert(changeOrders(orders, CHANGED_ROWS))
    changes++
  }, 1000 / CHANGES_A_SECOND)
  const { longestTask } = await watched(() => sleep(1000 * seconds))
  clearInterval(timer)
  await sleep(200)
  cancelAnimationFrame(frame)
  return { changes, skeletonCells, longestTask, isRight: showsDearest() }
}

while (!showsDearest()) await sleep(200)
Object.assign(window, { runFeed })
