import { normalizePath, parseSync, Visitor, type ESTree, type Plugin } from 'vite'
import { fromRoot } from './paths.ts'

/** The folders in which names are shortened. */
export const TABLE_FOLDERS = ['grid', 'hooks', 'components'].map(name => `${normalizePath(fromRoot('src', name))}/`)

/**
 * Members that the table's parts share among themselves. An app's minifier cannot know that they are private.
 * The first get one letter. A test holds that no other code declares or uses them.
 */
const INNER_NAMES = `
  view cursor position viewport strip columnSet model isChosen isComplete isMeasured isLoaded isSorting withExtras scrollerRef rowDirection
  columnDirection markUnwritten unwritten maxLeft fetcher hasTieBreakers recyclesRows orderProblem isScrolledSideways drawMargins moveLeftTo
  putInOrder unanswered unreported failureAt headerHeight generation scrolled setCursor moveCursor maxOffset maxScrollTop maxShift
  characters slots spacerHeight numColumns reportedAt pixelRatio canSort reveal spanAt goTo looks problem given isStale forget numeric drawn
  isStretched rebuild isCarrying takeNew canGoStale opening sortProgress reshape travelTo unsorted isAway isSortOffered positionOf
  leftToShow getView setHeld inputRef cornerRef expectEvent returnFocus rowsTop loadFailure allSelected onRetry showFind follow bounds
  preview scaled discard missed digits failure moves offer isOn classes overlay setting arrange reread expect report isSelected change zone
  rest room pick named scroller hear pool refresh cells settings layout offset screen inset span visible configure subscribe written moveTo
  element config rangeStart rangeEnd ordered controller
`.trim().split(/\s+/)

const LETTERS = 'etnriaoscludfpmhgvbwkjqzETNRIAOSCLUDFPMHGVBWKJQZ'

export const SHORT_NAMES = new Map(INNER_NAMES.map((name, index) => [name, '$'.repeat(index / LETTERS.length) + LETTERS[index % LETTERS.length]]))

/** JavaScript with those members renamed. Rolldown's own `mangleProps` takes one chunk only, and its minifier drops the marks of pure calls. */
export function withShortNames(code: string): string {
  const edits: { start: number, end: number, text: string }[] = []
  function rename(key: ESTree.Node, { computed, shorthand = false }: { computed: boolean, shorthand?: boolean }): void {
    const short = !computed && key.type === 'Identifier' && SHORT_NAMES.get(key.name)
    if (short) edits.push({ start: key.start, end: key.end, text: shorthand ? `${short}: ${key.name}` : short })
  }
  const renameKey = (node: ESTree.Node & { key: ESTree.Node, computed: boolean }): void => { rename(node.key, node) }
  const { program, errors } = parseSync('table.js', code, { sourceType: 'module' })
  if (errors.length > 0) throw new SyntaxError(errors[0].message)
  new Visitor({
    MemberExpression: node => { rename(node.property, node) },
    Property: renameKey,
    PropertyDefinition: renameKey,
    MethodDefinition: renameKey,
  }).visit(program)
  return edits.sort((a, b) => b.start - a.start).reduce((edited, { start, end, text }) => edited.slice(0, start) + text + edited.slice(end), code)
}

/** It moves no line, so a source map still finds each. */
export function shortNames(): Plugin {
  return {
    name: 'hightable:short-names',
    enforce: 'post',
    transform: (code, id) => TABLE_FOLDERS.some(folder => id.startsWith(folder)) ? { code: withShortNames(code), map: null } : undefined,
  }
}
