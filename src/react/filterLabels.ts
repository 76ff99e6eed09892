/** What a filter control can ask of a column. `between` takes in both its ends, and `range` leaves out the second. */
export type FilterCondition = 'contains' | 'not contains' | '=' | '!=' | 'between' | 'range' | '<' | '<=' | '>' | '>=' | 'is null' | 'is not null'

/** The texts of the filter controls. `column` is the column's label. */
export interface FilterLabels {
  /** The three items of the column menu. */
  filter: string
  clearFilter: string
  clearAllFilters: string
  /** Names a header's button, and what it opens. */
  filterColumn: (column: string) => string
  /** Describes a header to a screen reader. */
  filtered: string
  filterCondition: string
  filterConditions: Record<FilterCondition, string>
  filterValue: string
  filterFrom: string
  filterTo: string
  filterDone: string
  filterInvalid: (text: string, example: string) => string
  filterTooFine: (text: string) => string
  filterReversed: string
  filterZone: (timeZone: string) => string
  /** For text whose dates name zones of their own. */
  filterAsWritten: string
  /** The column has a filter that the control has no fields for. */
  filterNotShown: string
  filterShared: (columns: string[]) => string
  filterValues: string
  filterSearch: string
  filterNull: string
  filterEmptyText: string
  filterCounting: string
  filterCount: string
  filterNoValues: string
  /** `total` is absent where a server has yet to tell it. */
  filterListCut: (shown: number, total: number | undefined) => string
}
