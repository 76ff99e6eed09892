import { useLayoutEffect, useState, type ReactElement } from 'react'
import logo from '../logo.svg'
import { Icon, Tool } from '../ui/Tool.js'
import type { Tab, Workspace, WorkspaceState } from '../workspace/workspace.js'
import { FilePicker } from './FilePicker.js'

const THEMES = ['automatic', 'light', 'dark'] as const
const STORAGE_KEY = 'hightable-viewer:theme:1'

type Theme = typeof THEMES[number]

function storedTheme(): Theme {
  try {
    return THEMES.find(theme => theme === localStorage.getItem(STORAGE_KEY)) ?? 'automatic'
  } catch {
    return 'automatic'
  }
}

function ThemeSwitch(): ReactElement {
  const [theme, setTheme] = useState(storedTheme)
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = theme === 'automatic' ? '' : theme
  }, [theme])

  function next(): void {
    const chosen = THEMES[(THEMES.indexOf(theme) + 1) % THEMES.length]
    setTheme(chosen)
    try {
      localStorage.setItem(STORAGE_KEY, chosen)
    } catch {
      // Storage is blocked. The theme then lasts as long as the page does.
    }
  }

  return <Tool icon={theme} label={`Theme: ${theme}`} isIconOnly onClick={next} />
}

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
