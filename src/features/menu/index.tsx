import type { Feature } from '../../react/feature.js'
import { loadOnDemand } from '../loadOnDemand.js'
import type { OpenMenu } from './columnMenu.js'

/** The menu of a column. */
export const menu: Feature<OpenMenu> = {
  name: 'menu',
  load: loadOnDemand,
  keymap: [
    { input: 'Alt+Mod?+Shift?+ArrowDown', on: ['header'], command: 'menu.open', showsCursor: true },
    { input: 'ContextMenu', on: ['header'], part: 'any', command: 'menu.open', when: ({ part }) => part !== 'control' },
    { input: 'Click', part: 'menu', command: 'menu.toggle' },
  ],
  header: ({ name, label }, open, labels) => ({
    part: (
      <button
        type="button"
        className="hightable-menu-button"
        data-part="menu"
        tabIndex={-1}
        aria-label={labels.columnMenu(label)}
        aria-haspopup="menu"
        aria-expanded={name === open?.column}
      />
    ),
  }),
}
