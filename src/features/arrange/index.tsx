import type { Feature } from '../../react/feature.js'
import { loadOnDemand } from '../loadOnDemand.js'

/** Resizes, fits, moves, pins and hides columns. */
export const arrange: Feature = {
  name: 'arrange',
  load: loadOnDemand,
  keymap: [
    { input: 'Shift+ArrowLeft', on: ['header'], command: 'arrange.narrow', showsCursor: true },
    { input: 'Shift+ArrowRight', on: ['header'], command: 'arrange.widen', showsCursor: true },
    { input: 'Mod+Shift+ArrowLeft', on: ['header'], command: 'arrange.moveBack', showsCursor: true },
    { input: 'Mod+Shift+ArrowRight', on: ['header'], command: 'arrange.moveOn', showsCursor: true },
    { input: 'DoubleClick', part: 'edge', command: 'arrange.fit' },
  ],
  header: ({ label }, _, labels) => ({
    part: <div role="separator" className="hightable-resizer" data-part="edge" aria-orientation="vertical" aria-label={labels.resizeColumn(label)} />,
  }),
}
