import { tableWith } from '../react/tableWith.js'
import { arrange } from './arrange/index.js'
import { computed } from './computed/index.js'
import { copy } from './copy/index.js'
import { drags } from './drags/index.js'
import { editing } from './editing/index.js'
import { filters } from './filters/index.js'
import { find } from './find/index.js'
import { followRecords } from './followRecords/index.js'
import { followSelection } from './followSelection/index.js'
import { formats } from './formats/index.js'
import { groups } from './groups/index.js'
import { headings } from './headings/index.js'
import { heights } from './heights/index.js'
import { menu } from './menu/index.js'
import { reports } from './reports/index.js'
import { richCells } from './richCells/index.js'
import { selectedKeys } from './selectedKeys/index.js'
import { sortProgress } from './sortProgress/index.js'
import { valueDialog } from './valueDialog/index.js'

/** A data grid that draws and fetches only what is in view. It fills its parent. */
export const HighTable = /* @__PURE__ */ tableWith([
  groups,
  menu,
  arrange,
  drags,
  find,
  sortProgress,
  copy,
  editing,
  valueDialog,
  reports,
  followSelection,
  followRecords,
  selectedKeys,
  computed,
  formats,
  filters,
  richCells,
  heights,
  headings,
])
