import type { Feature } from '../../react/feature.js'
import { loadOnDemand } from '../loadOnDemand.js'

/** Copies cells and rows to the clipboard. */
export const copy: Feature = {
  name: 'copy',
  load: loadOnDemand,
  keymap: [
    { input: 'Mod+c', command: 'copy.expectEvent', passes: true },
    { input: 'Copy', command: 'copy.copy' },
  ],
}
