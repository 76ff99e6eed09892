import type { Feature } from '../../react/feature.js'
import type { DataFrame } from '../../table/contract.js'

/** Keeps the screen, the cursor and custom cells with their records when rows move. */
export const followRecords: Feature = {
  name: 'followRecords',
  load: () => import('./followRecords.js'),
  isEager: ({ data }) => (Object(data) as Partial<DataFrame>).keyColumn,
  // Until the reader goes somewhere, only a custom cell has anything to keep.
  isDue: ({ frame, cursor, rowStart, recyclesRows }) => frame.eventTarget && (cursor.isChosen || rowStart || !recyclesRows),
}
