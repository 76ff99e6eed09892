/** By document, since no other can adopt them, and by their text. */
const sheets = /* @__PURE__ */ new WeakMap<Document, Map<string, CSSStyleSheet>>()

/** Gives rules to the document or shadow root that a node is in. Unlike a style tag, no policy forbids that. */
export function adoptStyleSheet(css: string, node: Element | ShadowRoot): void {
  const page = node.ownerDocument
  const top = node.getRootNode()
  const root = ('host' in top && top.nodeType === top.DOCUMENT_FRAGMENT_NODE ? top : page) as Partial<DocumentOrShadowRoot>
  // jsdom has no adopted sheets, and no layout that would need them.
  if (!root.adoptedStyleSheets || !page.defaultView) return
  const ofPage = sheets.get(page) ?? new Map<string, CSSStyleSheet>()
  const sheet = ofPage.get(css) ?? new page.defaultView.CSSStyleSheet()
  if (!ofPage.has(css)) sheet.replaceSync(css)
  sheets.set(page, ofPage.set(css, sheet))
  if (!root.adoptedStyleSheets.includes(sheet)) root.adoptedStyleSheets = [sheet, ...root.adoptedStyleSheets]
}
