import type { Problem } from '../values/misfit.js'

/** The texts of editing. `cell` is what `cellName` gives. */
export interface EditingLabels {
  /** Why a column's type cannot hold a value. */
  badValue: (problem: Problem) => string
  notAnOption: string
  pickDate: string
  pickTime: string
  cellSaving: string
  cellEdited: string
  saveFailed: (reason: string) => string
  /** While a paste, a fill or a Delete reads its rows. */
  editing: string
  cellsChanged: (cells: number) => string
  /** Names the first bad cell, and counts all. */
  editRefused: (cell: string, reason: string, cells: number) => string
  editTooLarge: (maxCells: number) => string
  pasteTooLong: (rows: number, columns: number) => string
  notEditable: string
  recordGone: string
  rowsMoved: string
}
