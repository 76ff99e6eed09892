/** Every built-in text. */
export const labels = {
  table: 'Data table',
  rowNumber: 'Row number',
  loading: 'Loading…',
  noRows: 'No rows',
  noColumns: 'No columns',
  failed: 'Failed',
  retry: 'Retry',
}
