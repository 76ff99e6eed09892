import ts from 'typescript'
import { describe, expect, it } from 'vitest'
import { fromRoot } from '../../scripts/paths.ts'
import { SHORT_NAMES, TABLE_FOLDERS, withShortNames } from '../../scripts/shortNames.ts'

it('renames members, and leaves variables, strings and comments', () => {
  const source = 'const { cursor, view: v = "é😀 cursor" } = /* @__PURE__ */ f({ cursor, [cursor]: a?.cursor }); class A { view; get cursor() {} }'
  expect(withShortNames(source))
    .toBe('const { t: cursor, e: v = "é😀 cursor" } = /* @__PURE__ */ f({ t: cursor, [cursor]: a?.t }); class A { e; get t() {} }')
})

describe('a shortened name', () => {
  const { config } = ts.readConfigFile(fromRoot('tsconfig.json'), ts.sys.readFile)
  const { fileNames, options } = ts.parseJsonConfigFileContent({ ...config, include: ['src'] }, ts.sys, fromRoot())
  const program = ts.createProgram(fileNames, options)
  const checker = program.getTypeChecker()
  const isInTable = node => TABLE_FOLDERS.some(folder => node.getSourceFile().fileName.startsWith(folder))
  const where = node => `${node.text} in ${node.getSourceFile().fileName}`

  const words = []
  function collect(node) {
    if (ts.isIdentifier(node) || ts.isStringLiteralLike(node)) words.push(node)
    ts.forEachChild(node, collect)
  }
  for (const name of fileNames) collect(program.getSourceFile(name))

  const membersOf = (type, name) => (type?.isUnion() ? type.types : [type]).flatMap(part => part?.getProperty(name) ?? [])

  /** The members that this word reads or writes. None, if it names a variable. */
  function membersAt(node) {
    const { parent, text } = node
    if (ts.isPropertyAccessExpression(parent) && parent.name === node) return [checker.getSymbolAtLocation(node)]
    if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent) && (parent.propertyName ?? parent.name) === node) {
      return membersOf(checker.getTypeAtLocation(parent.parent), text)
    }
    const isKey = parent.name === node && (ts.isObjectLiteralExpression(parent.parent) || ts.isJsxAttributes(parent.parent))
    return isKey ? [...membersOf(checker.getContextualType(parent.parent), text), ...membersOf(checker.getTypeAtLocation(parent.parent), text)] : []
  }

  it('is used only on its own side of the table\'s folders', () => {
    const crosses = node => membersAt(node).some(member => member?.declarations?.length
      // What a module exports keeps its name.
      ? member.declarations.some(declaration => isInTable(declaration) !== isInTable(node) || isInTable(node) && !(member.flags & ts.SymbolFlags.ClassMember))
      : isInTable(node))
    expect(words.filter(node => SHORT_NAMES.has(node.text) && ts.isIdentifier(node) && crosses(node)).map(where)).toEqual([])
  })

  it('is in no string of the table, where it could be a key', () => {
    const isValue = node => ts.isStringLiteralLike(node) && !ts.isLiteralTypeNode(node.parent)
    expect(words.filter(node => SHORT_NAMES.has(node.text) && isValue(node) && isInTable(node)).map(where)).toEqual([])
  })

  it('is in use, and meets no member of the table', () => {
    const members = new Set(words.filter(node => isInTable(node) && membersAt(node).length > 0).map(node => node.text))
    expect([...SHORT_NAMES].filter(([name, short]) => !members.has(name) || members.has(short))).toEqual([])
  })

  it('is in no public type', () => {
    const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(fromRoot('src/index.ts'))))
      .map(symbol => symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol)
    const types = new Set(exported.flatMap(symbol => [checker.getDeclaredTypeOfSymbol(symbol), checker.getTypeOfSymbol(symbol)]))
    const names = new Set()
    for (const type of types) {
      const members = type.getProperties().filter(member => member.declarations?.some(isInTable))
      for (const { name } of members) names.add(name)
      const signatures = type.symbol?.declarations?.some(isInTable) ? type.getCallSignatures() : []
      const parts = [
        ...[...members, ...signatures.flatMap(({ parameters }) => parameters)].map(symbol => checker.getTypeOfSymbol(symbol)),
        ...signatures.map(signature => signature.getReturnType()),
        ...type.isUnionOrIntersection() ? type.types : [],
        ...type.aliasTypeArguments ?? [],
        ...type.resolvedTypeArguments ?? [],
      ]
      for (const part of parts) types.add(part)
    }
    expect([...names]).toEqual(expect.arrayContaining(['scrollToCell', 'activate', 'rowNumber', 'pinned', 'noMatch']))
    expect([...names].filter(name => SHORT_NAMES.has(name))).toEqual([])
  })
})
