import { HighlightStyle, syntaxHighlighting } from '@codemirror/language'
import type { Extension } from '@codemirror/state'
import { EditorView } from '@codemirror/view'
import { tags } from '@lezer/highlight'

// The variables are those of styles/workbench.css, and pass into the editor's shadow root.

const highlights = HighlightStyle.define([
  { tag: [tags.keyword, tags.typeName], color: 'var(--_keyword)' },
  { tag: tags.string, color: 'var(--_string)' },
  { tag: tags.special(tags.string), color: 'inherit' },
  { tag: [tags.number, tags.bool, tags.null], color: 'var(--_number)' },
  { tag: tags.comment, color: 'var(--_muted)', fontStyle: 'italic' },
])

const parts = EditorView.theme({
  '&': { flex: '1', minWidth: '0' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { font: 'inherit' },
  '.cm-content': { padding: '10px 0', caretColor: 'var(--_color)' },
  '.cm-line': { padding: '0 var(--_padding)' },
  '.cm-placeholder': { color: 'var(--_muted)' },
  '&.cm-focused .cm-matchingBracket': { background: 'var(--_selected)' },
  '&.cm-focused .cm-nonmatchingBracket': { background: 'none' },
  '.cm-lintRange-error': {
    padding: '0',
    background: 'color-mix(in srgb, var(--_error) 6%, transparent)',
    textDecoration: 'underline wavy var(--_error)',
    textDecorationSkipInk: 'none',
    textUnderlineOffset: '3px',
  },
  '.cm-lintPoint:after': { borderBottomColor: 'var(--_error)' },
  '.cm-diagnostic-error': { maxWidth: '60ch', padding: '6px 10px', border: '0' },
  '.cm-tooltip': {
    overflow: 'hidden',
    border: '1px solid var(--_border)',
    borderRadius: '8px',
    background: 'var(--_background)',
    color: 'var(--_color)',
    boxShadow: '0 4px 16px #0003',
  },
  '.cm-tooltip.cm-tooltip-autocomplete > ul': { minWidth: '200px', maxWidth: 'min(480px, 90vw)', maxHeight: 'none', padding: '4px', font: 'inherit' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li': { display: 'flex', gap: '16px', padding: '5px 8px', borderRadius: '4px' },
  '.cm-tooltip.cm-tooltip-autocomplete > ul > li[aria-selected]': {
    background: 'var(--_selected)',
    color: 'inherit',
    // Shows in forced colours only.
    outline: '1px solid transparent',
  },
  '.cm-completionLabel, .cm-completionDetail': { overflow: 'hidden', textOverflow: 'ellipsis' },
  '.cm-completionMatchedText': { fontWeight: '700', textDecoration: 'none' },
  '.cm-completionDetail': { flexShrink: '100', margin: '0 0 0 auto', color: 'var(--_muted)', fontStyle: 'normal' },
})

export const theme: Extension = [parts, syntaxHighlighting(highlights)]
