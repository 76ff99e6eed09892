import fc from 'fast-check'
import { expect, it } from 'vitest'
import { reordered, ShownGroups } from '../../../src/features/groups/groupTree.js'

const group = children => fc.record({ rank: fc.nat(5), isOpen: fc.boolean(), children })
const some = item => fc.array(item, { minLength: 1, maxLength: 4 })
const leaf = group(fc.integer({ min: 1, max: 4 }))
const trees = fc.oneof(some(leaf), some(group(some(leaf))), some(group(some(group(some(leaf))))))
const countOf = ({ children }) => typeof children === 'number' ? children : children.reduce((sum, child) => sum + countOf(child), 0)

function byLevel(roots) {
  const levels = [roots]
  while (typeof levels.at(-1)[0].children !== 'number') levels.push(levels.at(-1).flatMap(({ children }) => children))
  return levels
}

it('shows the rows that a walk of the tree would, in any order and with any groups open', () => {
  fc.assert(fc.property(trees, fc.array(fc.boolean(), { minLength: 3, maxLength: 3 }), (roots, sorts) => {
    const nodes = byLevel(roots)
    const total = some => some.reduce((sum, node) => sum + countOf(node), 0)
    const natural = nodes.map(level => ({ starts: Float64Array.from([...level.keys(), level.length], at => total(level.slice(0, at))) }))
    const ranked = nodes.map((level, depth) => sorts[depth] ? Uint32Array.from([...level.keys()].sort((a, b) => level[a].rank - level[b].rank)) : undefined)
    const levels = reordered(natural, ranked)
    const nodeAt = ({ depth, place }) => nodes[depth][levels[depth].indexes?.[place] ?? place]
    const shown = new ShownGroups(levels, at => nodeAt(at).isOpen)

    const expected = []
    const rowOfRecord = []
    function walk(siblings, depth, isShown) {
      for (const node of sorts[depth] ? siblings.toSorted((a, b) => a.rank - b.rank) : siblings) {
        if (isShown) expected.push([rowOfRecord.length, node])
        if (typeof node.children !== 'number') walk(node.children, depth + 1, isShown && node.isOpen)
        else for (let at = 0; at < node.children; at++) rowOfRecord.push(isShown && node.isOpen ? expected.push([rowOfRecord.length, undefined]) - 1 : -1)
      }
    }
    walk(roots, 0, true)

    expect(shown.count).toBe(expected.length)
    expected.forEach(([record, node], row) => {
      const found = shown.at(row)
      expect([found.record, found.group && nodeAt(found.group) === node, shown.rowOf(found)]).toEqual([record, node && true, row])
    })
    expect(rowOfRecord.map((_, record) => shown.rowOf({ record }))).toEqual(rowOfRecord)
    expect(shown.at(shown.count).record).toBe(rowOfRecord.length)
  }))
})
