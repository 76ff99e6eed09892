import type { DetailLabels } from '../../react/rowLabels.js'

export const DETAIL_LABELS: DetailLabels = {
  showDetail: 'Show details',
  hideDetail: 'Hide details',
  detailOf: row => `Details of row ${row}`,
}
