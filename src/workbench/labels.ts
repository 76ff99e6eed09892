/** Every built-in text of the workbench. */
export interface WorkbenchLabels {
  editor: string
  placeholder: string
  completions: string
  result: string
  run: string
  /** The Run button's tooltip. */
  runHint: string
  cancel: string
  reset: string
  countAll: string
  notRun: string
  running: string
  cancelled: string
  failed: string
  showInQuery: string
  /** In the embed, when the rest of its script cannot be fetched. */
  loadFailed: string
  /** `isComplete` is false while more rows may come. */
  rows: (count: number, isComplete: boolean) => string
  duration: (milliseconds: number) => string
}

function duration(milliseconds: number): string {
  if (milliseconds < 999.5) return `${Math.round(milliseconds)} ms`
  if (milliseconds < 59_950) return `${(milliseconds / 1000).toFixed(1)} s`
  const seconds = Math.round(milliseconds / 1000)
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`
}

const DEFAULT_LABELS: WorkbenchLabels = {
  editor: 'SQL query',
  placeholder: 'SELECT … FROM …',
  completions: 'Completions',
  result: 'Query result',
  run: 'Run',
  runHint: 'Ctrl+Enter or ⌘+Enter',
  cancel: 'Cancel',
  reset: 'Reset',
  countAll: 'Count all',
  notRun: 'Run the query to see its rows',
  running: 'Running…',
  cancelled: 'Cancelled',
  failed: 'Failed',
  showInQuery: 'Show in query',
  loadFailed: 'The SQL workbench could not be downloaded. Reload the page to try again.',
  rows: (count, isComplete) => `${count.toLocaleString('en')} ${count === 1 ? 'row' : 'rows'}${isComplete ? '' : ' so far'}`,
  duration,
}

export function workbenchLabels(given: Partial<WorkbenchLabels> | undefined): WorkbenchLabels {
  return { ...DEFAULT_LABELS, ...Object.fromEntries(Object.entries<unknown>(given ?? {}).filter(([, label]) => label !== undefined)) }
}
