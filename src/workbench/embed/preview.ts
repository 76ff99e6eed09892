import type { WorkbenchLabels } from '../labels.js'
import { isRunKey, RUN_KEYS } from '../runKey.js'
import type { TextRange } from '../text/tokens.js'

/** What the reader has done before the workbench arrives, for it to go on from. */
export interface Handover {
  text: string
  wantsRun: boolean
  /** Present if the text has focus. */
  selection?: TextRange
  /** Which of the bar's buttons has focus, or -1. */
  focusedButton: number
}

function make<Tag extends keyof HTMLElementTagNameMap>(tag: Tag, className: string, ...children: Node[]): HTMLElementTagNameMap[Tag] {
  const element = Object.assign(document.createElement(tag), { className })
  element.append(...children)
  return element
}

/** A workbench at rest, in plain elements with the same classes. It stands in until the reader uses it, and while the real one loads. */
export class Preview {
  private readonly text = Object.assign(make('textarea', ''), { spellcheck: false, autocapitalize: 'off' })
  private readonly buttons = ['hightable-action hightable-run', 'hightable-action', 'hightable-action'].map(className => make('button', className))
  private readonly note = Object.assign(make('p', 'hightable-no-result'), { role: 'status' })
  private labels: WorkbenchLabels | undefined
  private wantsRun = false
  readonly element = make(
    'div',
    'hightable-workbench',
    Object.assign(make('div', 'hightable-query', this.text), { dir: 'ltr' }),
    make('div', 'hightable-bar', ...this.buttons),
    make('div', 'hightable-result', this.note),
  )

  constructor(query: string, private readonly onUse: () => void) {
    const { text, buttons: [run, cancel, reset] } = this
    text.value = query
    text.rows = query.split('\n').length
    text.addEventListener('focus', onUse)
    text.addEventListener('keydown', event => {
      if (!isRunKey(event)) return
      event.preventDefault()
      this.run()
    })
    run.ariaKeyShortcuts = RUN_KEYS
    run.addEventListener('click', () => { this.run() })
    reset.addEventListener('click', () => { text.value = query })
    for (const button of [cancel, reset]) button.addEventListener('click', () => { this.setWantsRun(false) })
  }

  configure(labels: WorkbenchLabels, readOnly: boolean): void {
    this.labels = labels
    Object.assign(this.text, { readOnly, ariaLabel: labels.editor, placeholder: readOnly ? '' : labels.placeholder })
    for (const [index, label] of [labels.run, labels.cancel, labels.reset].entries()) this.buttons[index].textContent = label
    this.buttons[0].title = labels.runHint
    this.setWantsRun(this.wantsRun)
  }

  run(): void {
    this.setWantsRun(true)
    this.onUse()
  }

  showLoadFailure(): void {
    this.setWantsRun(false)
    this.element.lastElementChild?.replaceWith(Object.assign(make('div', 'hightable-problem'), { role: 'alert', textContent: this.labels?.loadFailed }))
  }

  handover(): Handover {
    const { text, wantsRun } = this
    const focused = (text.getRootNode() as ShadowRoot).activeElement
    const selection = focused === text ? { start: text.selectionStart, end: text.selectionEnd } : undefined
    return { text: text.value, wantsRun, selection, focusedButton: this.buttons.findIndex(button => button === focused) }
  }

  private setWantsRun(wantsRun: boolean): void {
    this.wantsRun = wantsRun
    this.buttons[1].ariaDisabled = String(!wantsRun)
    this.note.textContent = (wantsRun ? this.labels?.running : this.labels?.notRun) ?? ''
  }
}
