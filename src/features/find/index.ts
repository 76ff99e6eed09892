import type { Feature } from '../../react/feature.js'
import { loadOnDemand } from '../loadOnDemand.js'
import type { FindCode } from './FindBar.js'
import type { FindState } from './FindControls.js'

/** The find bar. */
export const find: Feature<FindState, FindCode> = {
  name: 'find',
  load: loadOnDemand,
  isOn: props => props.find,
  keymap: [{ input: 'Mod+f', command: 'find.open' }],
  commands: {
    /** What is typed while the code loads is for the field. */
    open({ withCode, latest, scrollerRef }) {
      const page = scrollerRef.current?.ownerDocument
      const typed: string[] = []
      function note(event: KeyboardEvent): void {
        if (event.ctrlKey || event.metaKey || event.key === 'Tab') return
        event.preventDefault()
        typed.push(event.key)
      }
      page?.addEventListener('keydown', note, true)
      void withCode(code => { code.open(latest(), typed) }).finally(() => page?.removeEventListener('keydown', note, true))
    },
  },
}
