import type { Feature, TableCall } from '../../react/feature.js'
import { loadOnDemand } from '../loadOnDemand.js'

const isLeftToUs = ({ props }: TableCall): boolean => !props.onDoubleClickCell

/** Opens the whole of a value, which its cell may have cut. */
export const valueDialog: Feature = {
  name: 'valueDialog',
  load: loadOnDemand,
  keymap: [
    { input: 'Mod?+Shift+Enter', on: ['cell'], command: 'valueDialog.open', showsCursor: true },
    { input: 'Mod?+Enter', on: ['cell'], command: 'valueDialog.open', when: isLeftToUs, showsCursor: true },
    { input: 'DoubleClick', on: ['cell'], command: 'valueDialog.open', when: isLeftToUs },
  ],
}
