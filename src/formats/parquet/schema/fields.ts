import type { ColumnType } from '../../../values/columnType.js'
import { uniqueNames } from '../../../values/uniqueNames.js'
import type { FileMetadata, SchemaElement } from '../format/structures.js'
import { damaged, LimitError, MAX_DECIMAL_SCALE, MAX_DEPTH } from '../refusals.js'
import { annotatedType, physicalType } from './leafType.js'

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

/** How many optional or repeated nodes, and how many repeated ones, lie on the path from the root. */
interface Depth { definition: number, repetition: number }

/** Where a node lies. */
interface Place extends Depth {
  path: string[]
  /** Byte arrays in a variant are never text unless they say so. */
  inVariant: boolean
}

/** A stored column. Its depth gives its highest definition and repetition level. */
export interface Leaf extends Depth {
  /** Position among a row group's column chunks. */
  index: number
  path: string[]
  element: SchemaElement
  /** Of its batches. Older writers store text with no annotation, so this is `string` where the field's type is `binary`. */
  type: ColumnType
}

/** A node of the schema as a reader thinks of it. It is null where a leaf's definition level is below its own. */
export interface Field extends Depth {
  name: string
  /** What a table format such as Iceberg knows it by, whatever it is named. */
  id?: number
  /** A variant is stored as a struct, whose fields are its children. */
  shape: 'leaf' | 'struct' | 'list' | 'map' | 'variant'
  type: ColumnType
  children: Field[]
  leaves: Leaf[]
  /** Of a top-level field: why none of it can be read. */
  failure?: Error
}

function isAnnotated({ element }: SchemaNode, name: 'LIST' | 'MAP'): boolean {
  // Some writers put MAP_KEY_VALUE where MAP belongs.
  return element.logicalType?.[name] !== undefined || element.convertedType?.startsWith(name) === true
}

function isRepeated({ element }: SchemaNode): boolean {
  return element.repetition === 'REPEATED'
}

function isVariant({ element, children }: SchemaNode): boolean {
  return element.logicalType?.VARIANT !== undefined && children.some(child => child.element.name === 'metadata' && child.element.type === 'BYTE_ARRAY')
}

/** The format's backward-compatibility rules: in older files a list's repeated node is itself the element. */
function isOwnElement(repeated: SchemaNode, list: SchemaNode): boolean {
  const { name } = repeated.element
  return repeated.children.length !== 1 || isRepeated(repeated.children[0]) || name === 'array' || name === `${list.element.name}_tuple`
}

function enter({ element: { name, repetition } }: SchemaNode, parent: Place): Place {
  if (repetition?.startsWith('#')) throw damaged('a field is neither required, optional nor repeated')
  return {
    ...parent,
    path: [...parent.path, name],
    definition: parent.definition + Number(repetition !== 'REQUIRED'),
    repetition: parent.repetition + Number(repetition === 'REPEATED'),
  }
}

function group(name: string, shape: Exclude<Field['shape'], 'leaf'>, { definition, repetition }: Depth, children: Field[]): Field {
  const type: ColumnType = shape === 'variant' ? { kind: 'json' } : { kind: shape, children: children.map(({ name, type }) => ({ name, type })) }
  return { name, shape, definition, repetition, type, children, leaves: children.flatMap(({ leaves }) => leaves) }
}

function leafField(name: string, element: SchemaElement, index: number, { definition, repetition, path, inVariant }: Place): Field {
  if (element.type?.startsWith('#')) throw new Error(`Its physical type, ${element.type}, is not supported.`)
  if (element.type === 'FIXED_LEN_BYTE_ARRAY' && (element.typeLength ?? -1) < 0) throw damaged('a fixed-length type has no length')
  const annotated = annotatedType(element)
  const type = annotated ?? physicalType(element)
  if (Math.abs(type.scale ?? 0) > MAX_DECIMAL_SCALE) throw new LimitError('The scale of a decimal', MAX_DECIMAL_SCALE, 'digits')
  const mayBeText = !annotated && !inVariant && element.type === 'BYTE_ARRAY'
  const leaf: Leaf = { definition, repetition, index, path, element, type: mayBeText ? { kind: 'string' } : type }
  return { name, shape: 'leaf', definition, repetition, type, children: [], leaves: [leaf] }
}

function field(name: string, node: SchemaNode, parent: Place): Field {
  const place = enter(node, parent)
  const made = isRepeated(node) ? group(name, 'list', parent, [content('element', node, place)]) : content(name, node, place)
  return { ...made, id: node.element.fieldId }
}

/** The node, whose own repetition is already counted in `place`. */
function content(name: string, node: SchemaNode, place: Place): Field {
  const { element, children, leafIndex } = node
  if (leafIndex !== undefined) return leafField(name, element, leafIndex, place)
  if (children.length === 1 && isRepeated(children[0])) {
    const [repeated] = children
    const inside = enter(repeated, place)
    if (isAnnotated(node, 'LIST')) {
      return group(name, 'list', place, [isOwnElement(repeated, node) ? content('element', repeated, inside) : field('element', repeated.children[0], inside)])
    }
    if (isAnnotated(node, 'MAP') && [1, 2].includes(repeated.children.length)) {
      return group(name, 'map', place, repeated.children.map((child, index) => field(index === 0 ? 'key' : 'value', child, inside)))
    }
  }
  const inner = isVariant(node) ? { ...place, inVariant: true } : place
  return group(name, isVariant(node) ? 'variant' : 'struct', place, namesOf(children).map((name, index) => field(name, children[index], inner)))
}

function namesOf(nodes: SchemaNode[]): string[] {
  return uniqueNames(nodes.map(({ element }) => element.name))
}

/** GeoParquet 1 names its geometry columns in the file's metadata, not in the schema. */
function geometryColumns({ keyValues }: FileMetadata): Set<string> {
  try {
    const { columns } = JSON.parse(keyValues?.find(({ key }) => key === 'geo')?.value ?? '') as { columns: Record<string, { encoding: string }> }
    return new Set(Object.keys(columns).filter(name => columns[name].encoding === 'WKB'))
  } catch {
    return new Set()
  }
}

/** The columns of a file, with unique names. One whose part of the schema cannot be used fails alone, when it is read. */
export function topLevelFields(nodes: SchemaNode[], metadata: FileMetadata): Field[] {
  const geometries = geometryColumns(metadata)
  const root: Place = { definition: 0, repetition: 0, path: [], inVariant: false }
  return namesOf(nodes).map((name, index) => {
    const node = nodes[index]
    const isGeometry = node.element.type === 'BYTE_ARRAY' && geometries.has(node.element.name)
    try {
      if (node.isTooDeep) throw new LimitError('Its nesting', MAX_DEPTH, 'levels')
      return field(name, isGeometry ? { ...node, element: { ...node.element, logicalType: { GEOMETRY: {} } } } : node, root)
    } catch (error) {
      return { ...group(name, 'struct', root, []), id: node.element.fieldId, failure: error as Error }
    }
  })
}
