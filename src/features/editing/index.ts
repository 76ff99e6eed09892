import type { KeyboardEvent } from 'react'
import type { ListedColumn } from '../../react/columnProps.js'
import type { Feature } from '../../react/feature.js'
import type { EditingCode } from './editing.js'

/** Keys that wait for the code. Once one does, all do, so that they keep their order. */
let waiting = 0

/** Editors, paste, fill and undo, in the columns that are `editable`. */
export const editing: Feature<undefined, EditingCode> = {
  name: 'editing',
  load: () => import('./editing.js'),
  isOn: ({ columns }) => columns?.some(column => column.editable),
  isEager: () => true,
  keymap: [{
    input: 'Shift?+Any',
    command: 'editing.open',
    when({ props, column = '', event }) {
      const { key } = event as KeyboardEvent
      return Boolean((props.columnConfiguration?.[column] as ListedColumn | undefined)?.editable && key && (waiting || /^(.$|Enter|F2|Del|Back)/.test(key)))
    },
  }],
  commands: {
    open(host, call) {
      waiting++
      void host.withCode(code => { code.open(host, call) }).finally(() => waiting--)
    },
  },
}
