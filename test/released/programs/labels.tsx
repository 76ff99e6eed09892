// A translation spells out every label.
import HighTable, { type DataFrame, type Labels } from 'hightable'
import { config } from 'hightable/embed'
import { SqlWorkbench, type WorkbenchLabels } from 'hightable/workbench'

const labels: Labels = {
  table: 'Tabelle',
  rowNumber: 'Zeile',
  selectAll: 'Alle auswählen',
  loading: 'Lädt',
  noRows: 'Keine Zeilen',
  noColumns: 'Keine Spalten',
  failed: 'Fehler',
  retry: 'Wiederholen',
  sorting: 'Sortiert',
  sortAscending: 'Aufsteigend',
  sortDescending: 'Absteigend',
  clearSort: 'Unsortiert',
  columnMenu: column => `Menü für ${column.trim()}`,
  resizeColumn: column => `Breite von ${column.trim()}`,
  pinStart: 'Vorn anheften',
  pinEnd: 'Hinten anheften',
  unpin: 'Lösen',
  moveLeft: 'Nach links',
  moveRight: 'Nach rechts',
  fitColumn: 'Anpassen',
  hideColumn: 'Ausblenden',
  showColumn: column => `${column.trim()} einblenden`,
  showAllColumns: 'Alle einblenden',
  resetColumns: 'Zurücksetzen',
  copy: 'Kopieren',
  copying: 'Kopiert gerade',
  copied: 'Kopiert',
  copyReady: 'Bereit',
  copyTooLarge: maxCells => `Höchstens ${maxCells.toFixed()} Zellen`,
  copyFailed: reason => `Nicht kopiert: ${reason.trim()}`,
  find: 'Suchen',
  findNext: 'Weiter',
  findPrevious: 'Zurück',
  searching: 'Sucht',
  noMatch: 'Kein Treffer',
  cellName: (row, column) => `${column.trim()}, Zeile ${row.toFixed()}`,
  valueCut: shownCharacters => `Die ersten ${shownCharacters.toFixed()} Zeichen`,
  cancel: 'Abbrechen',
  close: 'Schließen',
}

const workbenchLabels: WorkbenchLabels = {
  editor: 'Abfrage',
  placeholder: 'SELECT',
  completions: 'Vorschläge',
  result: 'Ergebnis',
  run: 'Ausführen',
  runHint: 'Strg+Eingabe',
  cancel: 'Abbrechen',
  reset: 'Zurücksetzen',
  countAll: 'Alle zählen',
  notRun: 'Nicht ausgeführt',
  running: 'Läuft',
  cancelled: 'Abgebrochen',
  failed: 'Fehler',
  showInQuery: 'Zeigen',
  loadFailed: 'Nicht geladen',
  rows: (count, isComplete) => `${count.toFixed()}${isComplete ? '' : '+'} Zeilen`,
  duration: milliseconds => `${milliseconds.toFixed()} ms`,
}

config({ labels: workbenchLabels })

export const texts: string[] = [labels.close, labels.cellName(1, 'a'), workbenchLabels.rows(1, true)]

export function Translated({ data }: { data: DataFrame }) {
  return <SqlWorkbench labels={workbenchLabels} tables={{ data }} renderResult={frame => <HighTable data={frame} labels={labels} />} />
}
