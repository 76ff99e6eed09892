// The scripts of one worker are bundled apart, so each would have its own copy of a module that several of them import.
// Copies of plain functions do no harm. But a copy of a pool or a clock is another pool or clock, and `instanceof` fails
// on the copy of an error's class. So such a module runs once in a worker, and every script takes its exports from there.
import { relative } from 'node:path'
import { normalizePath, parseSync, type ESTree, type Plugin } from 'vite'
import { fromRoot } from './paths.ts'

function isEmptyContainer(node: ESTree.Expression | null): boolean {
  if (node?.type === 'ArrayExpression') return node.elements.length === 0
  if (node?.type === 'ObjectExpression') return node.properties.length === 0
  return node?.type === 'NewExpression' && node.arguments.length === 0 && node.callee.type === 'Identifier' && /^(Weak)?(Map|Set)$/.test(node.callee.name)
}

function hasIdentity(node: ESTree.Node | null): boolean {
  if (node?.type === 'ExportNamedDeclaration') return hasIdentity(node.declaration)
  if (node?.type === 'ClassDeclaration') return node.superClass?.type === 'Identifier' && node.superClass.name.endsWith('Error')
  return node?.type === 'VariableDeclaration' && (node.kind !== 'const' || node.declarations.some(({ init }) => isEmptyContainer(init)))
}

function exportedNames(declaration: ESTree.Declaration, name: string): string[] {
  if (declaration.type === 'VariableDeclaration' && declaration.kind !== 'const') throw new Error(`${name} exports a variable, which a worker's scripts cannot share.`)
  const ids = declaration.type === 'VariableDeclaration' ? declaration.declarations.map(({ id }) => id) : [declaration.id]
  return ids.flatMap(id => id?.type === 'Identifier' ? id.name : [])
}

/** The JavaScript of a module as one that runs once on a thread, under `name`. Nothing, where a copy of it does no harm. */
export function runningOnce(code: string, name: string): string | undefined {
  const { body } = parseSync('module.js', code, { sourceType: 'module' }).program
  if (!body.some(hasIdentity)) return undefined
  const outer: string[] = []
  const inner: string[] = []
  const names: string[] = []
  for (const node of body) {
    const declaration = node.type === 'ExportNamedDeclaration' ? node.declaration : null
    const { start, end } = declaration ?? node
    if (declaration) names.push(...exportedNames(declaration, name))
    const part = !declaration && /^(Import|Export)/.test(node.type) ? outer : inner
    part.push(code.slice(start, end))
  }
  const shared = `(globalThis.hightableModules ??= {})[${JSON.stringify(name)}]`
  return `${outer.join('\n')}\nexport const { ${names.join()} } = ${shared} ??= (() => {\n${inner.join('\n')}\nreturn { ${names.join()} }\n})()`
}

/** For the build of each script of a worker. */
export function sharedModules(): Plugin {
  return {
    name: 'hightable:shared-modules',
    enforce: 'post',
    transform(code, id) {
      const name = normalizePath(relative(fromRoot('src'), id))
      return id.startsWith('\0') || name.startsWith('..') ? undefined : runningOnce(code, name)
    },
  }
}
