import type { FileMetaData, SchemaElement, SchemaTree } from 'hyparquet'
import { parquetSchema } from 'hyparquet/src/metadata.js'
import type { ColumnType } from '../../values/columnType.js'
import { uniqueNames } from '../../values/uniqueNames.js'
import { decoding } from './damage.js'
import { leafType } from './leafType.js'

/** How many optional or repeated nodes, and how many repeated ones, lie on the path from the root. */
interface Depth { definition: number, repetition: number }

/** A stored column. Its depth gives its highest definition and repetition level. */
export interface Leaf extends Depth {
  /** Position among a row group's column chunks. Names may repeat, so they cannot address a chunk. */
  index: number
  element: SchemaElement
  type: ColumnType
}

/** A node of the schema as a reader thinks of it. It is null where a leaf's definition level is below its own. */
export interface Field extends Depth {
  type: ColumnType
  /** In the order of `type.children`. */
  children: Field[]
  leaves: Leaf[]
}

export interface NamedField extends Field { name: string }

function isAnnotated({ element }: SchemaTree, name: 'LIST' | 'MAP'): boolean {
  // Some writers put MAP_KEY_VALUE where MAP belongs.
  return element.logical_type?.type === name || element.converted_type?.startsWith(name) === true
}

function isRepeated({ element }: SchemaTree): boolean {
  return element.repetition_type === 'REPEATED'
}

function inRepeated({ definition, repetition }: Depth): Depth {
  return { definition: definition + 1, repetition: repetition + 1 }
}

function group(kind: 'struct' | 'list' | 'map', depth: Depth, names: string[], children: Field[]): Field {
  const type = { kind, children: children.map(({ type }, index) => ({ name: names[index], type })) }
  return { ...depth, type, children, leaves: children.flatMap(({ leaves }) => leaves) }
}

/** The format's backward-compatibility rules: in older files a list's repeated node is itself the element. */
function isOwnElement(repeated: SchemaTree, list: SchemaTree): boolean {
  const { name } = repeated.element
  return repeated.children.length !== 1 || isRepeated(repeated.children[0]) || name === 'array' || name === `${list.element.name}_tuple`
}

/** GeoParquet 1 names its geometry columns in the file's metadata, not in the schema. */
function geometryColumns({ key_value_metadata: pairs }: FileMetaData): Set<string> {
  try {
    const { columns } = JSON.parse(pairs?.find(({ key }) => key === 'geo')?.value ?? '') as { columns: Record<string, { encoding: string }> }
    return new Set(Object.keys(columns).filter(name => columns[name].encoding === 'WKB'))
  } catch {
    return new Set()
  }
}

/** The columns of a file, with unique names. */
export function topLevelFields(metadata: FileMetaData): NamedField[] {
  const geometries = geometryColumns(metadata)
  let leafCount = 0

  function field(node: SchemaTree, parent: Depth): Field {
    if (isRepeated(node)) return group('list', parent, ['element'], [content(node, inRepeated(parent))])
    const optional = node.element.repetition_type !== 'REQUIRED'
    return content(node, { ...parent, definition: parent.definition + Number(optional) })
  }

  /** The node, whose own repetition is already counted in `depth`. */
  function content(node: SchemaTree, depth: Depth): Field {
    const { element, children, path } = node
    if (children.length === 0 && element.type) {
      const isGeometry = path.length === 1 && element.type === 'BYTE_ARRAY' && geometries.has(element.name)
      const type: ColumnType = isGeometry ? { kind: 'geometry' } : leafType(element)
      return { ...depth, type, children: [], leaves: [{ ...depth, index: leafCount++, element, type }] }
    }
    if (children.length === 1 && isRepeated(children[0])) {
      const [repeated] = children
      const inside = inRepeated(depth)
      if (isAnnotated(node, 'LIST')) {
        const item = isOwnElement(repeated, node) ? content(repeated, inside) : field(repeated.children[0], inside)
        return group('list', depth, ['element'], [item])
      }
      if (isAnnotated(node, 'MAP') && [1, 2].includes(repeated.children.length)) {
        return group('map', depth, ['key', 'value'], repeated.children.map(child => field(child, inside)))
      }
    }
    return group('struct', depth, childNames(node), children.map(child => field(child, depth)))
  }

  return decoding('its schema', () => {
    const root = parquetSchema(metadata)
    return childNames(root).map((name, index) => ({ name, ...field(root.children[index], { definition: 0, repetition: 0 }) }))
  })
}

function childNames({ children }: SchemaTree): string[] {
  return uniqueNames(children.map(({ element }) => element.name))
}
