import { execFileSync } from 'node:child_process'
import { readdirSync, readFileSync } from 'node:fs'
import ts from 'typescript'
import { describe, expect, it } from 'vitest'
import { here } from './support.ts'

const ENTRIES = Object.entries(JSON.parse(readFileSync(here('exports.json'), 'utf8')))
/** Programs check these by using them, since a component may become generic. */
const COMPONENTS = ['default', 'HighTable', 'SqlWorkbench']
const ALIASES = { sortedDataFrame: 'sortableDataFrame' }
const PROGRAMS = readdirSync(here('programs'))
const EXAMPLES = [...readFileSync(here('examples.md'), 'utf8').replaceAll('\r\n', '\n').matchAll(/^## (.+)\n\n```(tsx?)\n([^]*?)^```$/gm)]

/** A released function still takes and gives what it did. A released type is assignable both ways, which allows only new optional members. */
function comparison(entry, { values, types }) {
  return [
    `import type * as Now from '${entry}'`,
    'import type * as Then from \'./declarations.js\'',
    ...values.map(name => COMPONENTS.includes(name)
      ? `type ${name}Exists = typeof Now.${name}`
      : `function ${name}(now: typeof Now.${name}, then: typeof Then.${ALIASES[name] ?? name}) { then = now }`),
    ...types.map(name => `function ${name}(now: Now.${name}, then: Then.${name}) { const read: Then.${name} = now, written: Now.${name} = then }`),
  ].join('\n')
}

const pathOf = name => here(name).replaceAll('\\', '/')
const comparisonPath = entry => pathOf(`${entry.replace(/\W/g, '-')}.ts`)
const examplePath = ([, place, language]) => pathOf(`${place.replace(/\W/g, '-')}.${language}`)
const inMemory = new Map([
  ...ENTRIES.map(([entry, names]) => [comparisonPath(entry), comparison(entry, names)]),
  ...EXAMPLES.map(example => [examplePath(example), example[3]]),
])

const { options } = ts.convertCompilerOptionsFromJson({
  target: 'es2022',
  lib: ['es2023', 'dom', 'dom.iterable'],
  module: 'esnext',
  moduleResolution: 'bundler',
  moduleDetection: 'force',
  jsx: 'react-jsx',
  strict: true,
  noEmit: true,
  types: ['node', 'vite/client'],
}, here())
const host = { ...ts.createCompilerHost(options), getCurrentDirectory: () => here() }
const fromDisk = host.getSourceFile
host.getSourceFile = (path, version) => inMemory.has(path) ? ts.createSourceFile(path, inMemory.get(path), version) : fromDisk(path, version)
const program = ts.createProgram([...inMemory.keys(), ...PROGRAMS.map(name => pathOf(`programs/${name}`))], options, host)
const checker = program.getTypeChecker()
const declarations = program.getSourceFile(pathOf('declarations.d.ts'))

function errorsIn(path) {
  const source = program.getSourceFile(path)
  return [...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map(({ start, messageText }) =>
    `${source.text.split('\n')[source.getLineAndCharacterOfPosition(start).line].trim()}\n${ts.flattenDiagnosticMessageText(messageText, '\n')}`)
}

const isReleased = symbol => symbol?.declarations?.some(node => node.getSourceFile() === declarations)
const alternatives = type => type.isUnion() ? type.types : [checker.getBaseConstraintOfType(type) ?? type]

/** What can be reached from a type, as pairs of a step and a type. */
function partsOf(type) {
  const isGeneric = type.objectFlags & ts.ObjectFlags.Reference && !isReleased(type.symbol)
  return [
    ...type.getProperties().map(member => [`.${member.name}`, () => checker.getTypeOfSymbol(member), member]),
    ...type.getCallSignatures().flatMap(signature => [
      ...signature.parameters.map((parameter, index) => [`(argument ${index})`, () => checker.getTypeOfSymbol(parameter)]),
      ['()', () => signature.getReturnType()],
    ]),
    ...checker.getIndexInfosOfType(type).map(info => ['[]', () => info.type]),
    ...(isGeneric ? checker.getTypeArguments(type) : []).map((argument, index) => [`<${index}>`, () => argument]),
  ]
}

/** The released members that are gone, at any depth. Assignability does not notice the loss of an optional one. */
function lostMembers(then, nowTypes, path, outer = []) {
  const nowParts = nowTypes.flatMap(alternatives).flatMap(partsOf)
  return alternatives(then).filter(type => !outer.includes(type)).flatMap(partsOf).flatMap(([step, typeOf, member]) => {
    if (member && !isReleased(member)) return []
    const found = nowParts.filter(([other]) => other === step).map(([, typeOf]) => typeOf())
    if (found.length === 0) return member ? [path + step] : []
    return lostMembers(typeOf(), found, path + step, [...outer, ...alternatives(then)])
  })
}

describe.each(ENTRIES)('%s', (entry, { values }) => {
  it('exports its values', () => {
    const script = `console.log(JSON.stringify(Object.entries(await import('${entry}')).flatMap(([name, value]) => value ? name : [])))`
    const exported = JSON.parse(execFileSync(process.execPath, ['--input-type=module', '--eval', script], { cwd: here(), encoding: 'utf8' }))
    expect(values.filter(name => !exported.includes(name))).toEqual([])
  })

  it('exports its types, with no new required member and no wider union', () => {
    expect(errorsIn(comparisonPath(entry))).toEqual([])
  })

  it('has lost no prop, option or other member', () => {
    const lost = program.getSourceFile(comparisonPath(entry)).statements.filter(ts.isFunctionDeclaration).flatMap(({ name, parameters }) => {
      const [now, then] = parameters.map(parameter => checker.getTypeAtLocation(parameter))
      return lostMembers(then, [now], name.text)
    })
    expect(lost).toEqual([])
  })
})

describe('code that compiled', () => {
  it('is all here, and is checked against the built declarations', () => {
    expect([EXAMPLES.length, errorsIn(declarations.fileName)]).toEqual([26, []])
    const sources = program.getSourceFiles().filter(file => !file.isDeclarationFile).map(file => file.fileName)
    expect(sources.filter(path => !path.startsWith(pathOf('.')) && !path.includes('/node_modules/'))).toEqual([])
  })

  it.each(EXAMPLES.map(example => [example[1], examplePath(example)]))('the example at %s', (_, path) => {
    expect(errorsIn(path)).toEqual([])
  })

  it.each(PROGRAMS)('%s', name => {
    expect(errorsIn(pathOf(`programs/${name}`))).toEqual([])
  })
})
