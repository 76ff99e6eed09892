import css from './styles/index.css?text'

/** One for each document, since no other can adopt it. */
const sheets = /* @__PURE__ */ new WeakMap<Document, CSSStyleSheet>()

/** Gives the workbench's rules to the document or shadow root that the node is in. jsdom has no adopted sheets, and gets none. */
export function adoptStyles(node: Element | ShadowRoot): void {
  const page = node.ownerDocument
  const top = node.getRootNode()
  const root = ('host' in top && top.nodeType === top.DOCUMENT_FRAGMENT_NODE ? top : page) as Partial<DocumentOrShadowRoot>
  if (!root.adoptedStyleSheets || !page.defaultView) return
  const sheet = sheets.get(page) ?? new page.defaultView.CSSStyleSheet()
  if (sheet.cssRules.length === 0) sheet.replaceSync(css)
  sheets.set(page, sheet)
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [sheet, ...root.adoptedStyleSheets]
}
