import type { FilterLabels } from '../../react/filterLabels.js'
import type { CoreLabels, Labels } from '../../react/labels.js'

export type Texts = FilterLabels & CoreLabels & Pick<Labels, 'cancel'>

const DEFAULTS: Omit<Texts, keyof CoreLabels> = {
  filter: 'Filter…',
  clearFilter: 'Clear filter',
  clearAllFilters: 'Clear all filters',
  filterColumn: column => `Filter ${column}`,
  filtered: 'Filtered',
  filterCondition: 'Condition',
  filterConditions: {
    contains: 'contains',
    'not contains': 'does not contain',
    '=': 'is',
    '!=': 'is not',
    between: 'between',
    range: 'from, up to',
    '<': '<',
    '<=': '≤',
    '>': '>',
    '>=': '≥',
    'is null': 'is null',
    'is not null': 'is not null',
  },
  filterValue: 'Value',
  filterFrom: 'From',
  filterTo: 'To',
  filterDone: 'Done',
  filterInvalid: (text, example) => `Could not read “${text}”. Write it like ${example}.`,
  filterTooFine: text => `“${text}” has more digits than this column can compare.`,
  filterReversed: 'The range ends before it begins.',
  filterZone: timeZone => `Days and times are in ${timeZone}.`,
  filterAsWritten: 'Each value counts in the time zone that it is written in.',
  filterNotShown: 'This column has a filter that cannot be shown here. A change replaces it.',
  filterShared: columns => `A filter on ${columns.join(', ')} together also applies. “Clear filter” removes it too.`,
  filterValues: 'Values',
  filterSearch: 'Search values',
  filterNull: 'null',
  filterEmptyText: 'empty text',
  filterCounting: 'Counting…',
  filterCount: 'Count values',
  filterNoValues: 'No values',
  filterListCut: (shown, total) => `Showing ${shown} of ${total?.toLocaleString('en') ?? 'many'} values. Search to find the others.`,
  cancel: 'Cancel',
}

export function filterTexts(labels: CoreLabels): Texts {
  return { ...DEFAULTS, ...labels }
}
