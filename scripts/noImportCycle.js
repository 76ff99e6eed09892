// A lint rule. Those of the plugins pass over imports of types, which tie files together as much as any.
import { existsSync, readFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import ts from 'typescript'

/** @type {Map<string, { path: string, at: number }[]>} */
const known = new Map()

/**
 * The checkout's files that a file imports, each with the place that names it.
 * @param {string} file
 * @param {string} [text]
 */
function importsOf(file, text) {
  const found = text === undefined && known.get(file) || ts.preProcessFile(text ?? readFileSync(file, 'utf8')).importedFiles.flatMap(({ fileName, pos }) => {
    const base = fileName.startsWith('.') && fileName.endsWith('.js') ? join(dirname(file), fileName.slice(0, -3)) : undefined
    return base ? [`${base}.ts`, `${base}.tsx`].filter(existsSync).map(path => ({ path, at: pos })) : []
  })
  known.set(file, found)
  return found
}

/**
 * A chain of imports from one file to another, if there is one.
 * @param {string} from
 * @param {string} to
 * @param {Set<string>} seen
 * @returns {string[] | undefined}
 */
function chain(from, to, seen) {
  if (from === to) return [to]
  if (seen.has(from)) return undefined
  seen.add(from)
  for (const { path } of importsOf(from)) {
    const rest = chain(path, to, seen)
    if (rest) return [from, ...rest]
  }
  return undefined
}

/** @type {import('eslint').Rule.RuleModule} */
export const noImportCycle = {
  create: context => ({
    Program() {
      const { filename, sourceCode, cwd } = context
      for (const { path, at } of importsOf(filename, sourceCode.text)) {
        const cycle = chain(path, filename, new Set())?.map(file => relative(cwd, file))
        if (cycle) context.report({ loc: sourceCode.getLocFromIndex(at), message: `This import leads back here: ${cycle.join(' → ')}` })
      }
    },
  }),
}
