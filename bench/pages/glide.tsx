import { DataEditor, GridCellKind, type GridCell, type Item } from '@glideapps/glide-data-grid'
import '@glideapps/glide-data-grid/dist/index.css'
import { cellText, COLUMN_WIDTH, columnNames, placeOf, ROW_HEIGHT } from './cells.ts'
import { drive, type Probe } from './scrollDriver.ts'

/** Its default. */
const HEADER_HEIGHT = 36

/** The texts that were last drawn on a canvas, as a ring that holds more than a screen. */
const drawn = new Array<string>(1024).fill('')
let drawCount = 0

const { fillText } = CanvasRenderingContext2D.prototype
CanvasRenderingContext2D.prototype.fillText = function (text, x, y, maxWidth): void {
  drawn[drawCount++ % drawn.length] = text
  fillText.call(this, text, x, y, maxWidth)
}

/** Where a text is comes from the table that Glide keeps for screen readers, and counts only if it was drawn too. */
const probe: Probe = {
  someRow: () => placeOf(drawn[(drawCount - 1) % drawn.length]).row,
  middleAt: (_, y) => y,
  textAt(x, y) {
    const row = document.querySelectorAll('canvas tbody tr')[Math.floor((y - HEADER_HEIGHT) / ROW_HEIGHT)] as Element | undefined
    const text = row?.children.item(Math.floor(x / COLUMN_WIDTH))?.textContent ?? ''
    return drawn.includes(text) ? text : undefined
  },
}

drive(shape => {
  const header = columnNames(shape)
  function getCellContent([column, row]: Item): GridCell {
    const text = cellText(row, header[column])
    return { kind: GridCellKind.Text, data: text, displayData: text, allowOverlay: false }
  }
  const columns = header.map(title => ({ title, width: COLUMN_WIDTH }))
  // Without smoothScrollY it would move by whole rows.
  return <DataEditor columns={columns} rows={shape.numRows} getCellContent={getCellContent} rowHeight={ROW_HEIGHT} width="100%" height="100%" smoothScrollY />
}, probe)
