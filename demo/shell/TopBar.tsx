import type { ReactElement } from 'react'
import logo from '../logo.svg'
import { Icon } from '../ui/Icon.js'
import { Tool } from '../ui/Tool.js'
import type { Tab, Workspace, WorkspaceState } from '../workspace/workspace.js'
import { FilePicker } from './FilePicker.js'
import { ThemeSwitch } from './ThemeSwitch.js'

/** In the next frame, which has to lay the page out anyway. */
function keepInView(element: HTMLElement | null): void {
  if (!element) return
  requestAnimationFrame(() => {
    const list = element.parentElement
    if (list) list.scrollLeft = element.offsetLeft - list.offsetLeft - (list.clientWidth - element.offsetWidth) / 2
  })
}

export function TopBar({ workspace, state: { tables, tab } }: { workspace: Workspace, state: WorkspaceState }): ReactElement {
  const tabProps = (target: Tab): object => ({ 'aria-current': tab === target && 'page', onClick: () => { workspace.show(target) } })
  return (
    <header className={tables.length > 0 ? 'top has-tables' : 'top'}>
      <h1><img src={logo} alt="" width={22} height={22} /><span>HighTable</span></h1>
      <nav aria-label="Open tables">
        <ul>
          {tables.map(({ id, origin: { name } }) => (
            <li key={id} ref={tab === id ? keepInView : undefined} className="tab">
              <button type="button" title={name} {...tabProps(id)}>{name}</button>
              <Tool icon="close" label={`Close ${name}`} isIconOnly onClick={() => { workspace.close(id) }} />
            </li>
          ))}
        </ul>
        {(tables.length > 0 || tab === 'sql') && (
          <>
            <Tool icon="plus" label="Open another" isIconOnly {...tabProps('start')} />
            <span className="tab"><button type="button" {...tabProps('sql')}><Icon name="sql" />SQL</button></span>
          </>
        )}
      </nav>
      <FilePicker label="Open file" onOpen={workspace.open} />
      <ThemeSwitch />
    </header>
  )
}
