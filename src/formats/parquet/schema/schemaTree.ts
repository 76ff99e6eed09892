import { damaged } from '../damage.js'
import type { SchemaElement } from '../format/structures.js'
import { MAX_DEPTH } from '../limits.js'

export interface SchemaNode {
  element: SchemaElement
  children: SchemaNode[]
  /** Of a leaf: its position among a row group's column chunks. Names may repeat, so they cannot address a chunk. */
  leafIndex?: number
  /** Of a top-level node: nodes below it were left out, so that a walk of the tree cannot overflow the stack. */
  isTooDeep?: boolean
}

/** The top-level nodes of a schema, which the footer lists depth first. */
export function schemaTree(elements: SchemaElement[]): SchemaNode[] {
  if (elements.length === 0) throw damaged('its schema is empty')
  const root: SchemaNode = { element: elements[0], children: [] }
  const open = [{ node: root, childrenLeft: root.element.numChildren ?? 0 }]
  let next = 1
  let leafCount = 0
  for (let parent = open.at(-1); parent; parent = open.at(-1)) {
    if (parent.childrenLeft-- <= 0) {
      open.pop()
      continue
    }
    const element = elements.at(next++)
    if (!element) throw damaged('its schema has fewer fields than it says')
    const node: SchemaNode = { element, children: [] }
    if (open.length <= MAX_DEPTH) parent.node.children.push(node)
    else open[1].node.isTooDeep = true
    if (element.numChildren) open.push({ node, childrenLeft: element.numChildren })
    else if (element.type) node.leafIndex = leafCount++
  }
  if (next < elements.length) throw damaged('its schema has more fields than it says')
  return root.children
}
