// The least that a grid of DOM nodes can do: a fixed set of rows, each on its own layer, that are moved and given new text.
import { cellText, COLUMN_WIDTH, columnNames, ROW_HEIGHT } from './cells.ts'
import { drive } from './scrollDriver.ts'

function addDiv(parent: HTMLElement, css: string): HTMLElement {
  const div = parent.appendChild(document.createElement('div'))
  div.style.cssText = css
  return div
}

drive(shape => parent => {
  const header = columnNames(shape).slice(0, Math.ceil(innerWidth / COLUMN_WIDTH))
  const scroller = addDiv(parent, 'height: 100%; overflow: auto; contain: strict; font: 13px system-ui, sans-serif')
  const spacer = addDiv(scroller, `position: relative; height: ${shape.numRows * ROW_HEIGHT}px; width: ${shape.numColumns * COLUMN_WIDTH}px`)
  const pool = Array.from({ length: Math.ceil(innerHeight / ROW_HEIGHT) + 1 }, () => {
    const element = addDiv(spacer, `position: absolute; display: flex; width: 100%; height: ${ROW_HEIGHT}px; contain: strict; will-change: transform`)
    return { row: -1, element, texts: header.map(() => addDiv(element, `width: ${COLUMN_WIDTH}px`).appendChild(new Text())) }
  })

  function draw(): void {
    const first = Math.floor(scroller.scrollTop / ROW_HEIGHT)
    for (let row = first; row < Math.min(first + pool.length, shape.numRows); row++) {
      const slot = pool[row % pool.length]
      if (slot.row === row) continue
      slot.row = row
      slot.element.style.transform = `translateY(${row * ROW_HEIGHT}px)`
      slot.texts.forEach((text, column) => { text.data = cellText(row, header[column]) })
    }
  }

  scroller.addEventListener('scroll', draw, { passive: true })
  draw()
})
