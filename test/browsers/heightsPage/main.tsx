import HighTable from 'hightable'
import { createRoot } from 'react-dom/client'

const GIF = Uint8Array.from(atob('R0lGODlhAQABAIAAAAAAAP///yH5BAEAAAAALAAAAAABAAEAAAIBRAA7'), letter => letter.charCodeAt(0))
const textAt = row => Array.from({ length: 1 + row * 2 % 7 }, (_, line) => `r${row} line ${line}`).join('\n')
const data = {
  header: ['text', 'image'],
  numRows: 1e9,
  getRowNumber: ({ row }) => ({ value: row }),
  getCell: ({ row, column }) => ({ value: column === 'text' ? textAt(row) : row % 10 === 0 ? GIF : null }),
}

const parent = document.body.appendChild(document.createElement('div'))
document.body.style.margin = '0'
parent.style.cssText = 'width: 460px; height: 340px'
createRoot(parent).render(
  <HighTable
    data={data}
    rowHeight="auto"
    find
    columns={[{ name: 'text', wrap: 4, width: 180, group: 'Chat' }, { name: 'image', display: 'image', width: 100, group: 'Chat' }]}
    renderDetail={({ row }) => <div style={{ height: 100 }}><button>Open {row}</button></div>}
  />,
)

window.grid = () => parent.querySelector('[role=grid]')
/** The rows of which a part shows, top to bottom. */
window.shown = () => [...parent.querySelectorAll('.hightable-row:not(.hightable-away)')]
  .map(element => ({ row: element.ariaRowIndex - 3, ...element.getBoundingClientRect().toJSON() }))
  .filter(({ top, bottom }) => bottom > parent.querySelector('.hightable-header').getBoundingClientRect().bottom && top < window.grid().clientHeight)
  .sort((a, b) => a.top - b.top)

// The distance that the browser has scrolled by, without the moves that the table makes itself.
const { get, set } = Object.getOwnPropertyDescriptor(Element.prototype, 'scrollTop')
let last = 0
Object.defineProperty(Element.prototype, 'scrollTop', {
  get,
  set(value) {
    set.call(this, value)
    last = get.call(this)
  },
})
parent.addEventListener('scroll', ({ target }) => {
  window.scrolled += target.scrollTop - last
  last = target.scrollTop
}, true)
