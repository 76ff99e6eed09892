import { SqlWorkbench } from 'hightable/workbench'
import { renderToString } from 'react-dom/server'
import { expect, it, vi } from 'vitest'

it('renders its query as text on a server, and runs nothing', () => {
  const tables = vi.fn()
  const html = renderToString(<SqlWorkbench tables={tables} defaultQuery="SELECT '</textarea>' FROM t" autoRun />)
  expect(html).toContain('>SELECT &#x27;&lt;/textarea&gt;&#x27; FROM t</textarea>')
  expect(tables).not.toHaveBeenCalled()
})
