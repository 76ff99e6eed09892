import { useLayoutEffect, useState, type ReactElement } from 'react'
import { Tool } from '../ui/Tool.js'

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

export function ThemeSwitch(): ReactElement {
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
