import { SqlWorkbench } from 'hightable/workbench'
import { expect } from 'vitest'
import { page, userEvent } from 'vitest/browser'
import { keys } from '../support/actions.ts'
import { look, mount } from '../support/table.tsx'

export const CITIES = [
  { city: 'Oslo', country: 'NO', people: 709_000 },
  { city: 'Bergen', country: 'NO', people: 291_000 },
  { city: 'Lyon', country: 'FR', people: 522_000 },
]

export const never = () => new Promise(() => undefined)

export const button = name => page.getByRole('button', { name, exact: true })

/** Ways to use the workbench in this parent as a reader would. */
export function reader(parent) {
  const inEditor = selector => [...parent.querySelector('.hightable-editor').shadowRoot?.querySelectorAll(selector) ?? []]
  return {
    inEditor,
    editor: () => inEditor('[role=textbox]')[0],
    text: () => inEditor('.cm-placeholder').length > 0 ? '' : inEditor('.cm-line').map(line => line.textContent).join('\n'),
    status: () => parent.querySelector('.hightable-run-status [role=status]').textContent,
    alert: () => parent.querySelector('.hightable-problem [role=alert]')?.textContent,
    marked: () => inEditor('.cm-lintRange-error').map(mark => mark.textContent).join(''),
    options: () => inEditor('[role=option] .cm-completionLabel').map(option => option.textContent),
    table: () => parent.querySelector('[role=grid]') && look(parent),
    column: column => parent.querySelector('[role=grid]') ? look(parent).texts(column) : undefined,
    async retype(text) {
      inEditor('[role=textbox]')[0].focus()
      await keys('Control+a', 'Backspace')
      await userEvent.keyboard(text)
    },
  }
}

/** Resolves once CodeMirror has taken over. */
export async function showWorkbench(props, options) {
  const element = more => <SqlWorkbench tables={{ cities: CITIES }} {...props} {...more} />
  const mounted = mount(element(), options)
  const workbench = { ...mounted, ...reader(mounted.parent), update: more => mounted.render(element(more)) }
  await expect.poll(() => workbench.editor()?.ariaLabel).toBeTruthy()
  return workbench
}

/** A squirreling source of the numbers from 0. `before(n)` runs ahead of each, and may wait or throw. */
export function numbers(count, before) {
  const source = {
    columns: ['n'],
    signals: [],
    scan({ signal }) {
      source.signals.push(signal)
      return {
        appliedWhere: false,
        appliedLimitOffset: false,
        async* rows() {
          for (let n = 0; n < count; n++) {
            await before?.(n)
            yield { columns: ['n'], cells: { n: () => Promise.resolve(n) } }
          }
        },
      }
    },
  }
  return source
}
