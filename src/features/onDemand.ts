// The code of the features that are small, or that nearly every reader needs, each under its feature's name.
export { arrangeCode as arrange } from './arrange/arrangeColumns.js'
export { copyCode as copy } from './copy/copyJob.js'
export { dragsCode as drags } from './drags/drags.js'
export { findCode as find } from './find/FindBar.js'
export { followSelectionCode as followSelection } from './followSelection/selectionFollower.js'
export { menuCode as menu } from './menu/columnMenu.js'
export { sortProgressCode as sortProgress } from './sortProgress/SortToast.js'
export { valueDialogCode as valueDialog } from './valueDialog/ValueDialog.js'
