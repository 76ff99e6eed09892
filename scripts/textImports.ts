import { readFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { build, type Plugin, type Rolldown } from 'vite'
import { sharedModules } from './sharedModules.ts'

/** The files that hold a style sheet's rules. A sheet has either imports or rules. */
function cssParts(path: string): string[] {
  const parts = [...readFileSync(path, 'utf8').matchAll(/^@import '(.+)';/gm)].flatMap(([, part]) => cssParts(join(dirname(path), part)))
  return parts.length > 0 ? parts : [path]
}

/** Only comments and white space go. A real minifier would rewrite color-mix() for the user's browser targets. */
export function minifiedCss(path: string): string {
  const css = cssParts(path).map(part => readFileSync(part, 'utf8')).join('\n')
  return css.replace(/\/\*[^]*?\*\//g, '').replace(/\s+/g, ' ').replace(/ ?([{};>]) ?|([:,]) /g, '$1$2').replaceAll(';}', '}').trim()
}

async function bundle(entry: string): Promise<Rolldown.OutputChunk> {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    plugins: [sharedModules()],
    build: {
      write: false,
      target: 'es2022',
      lib: { entry, formats: ['es'] },
      rolldownOptions: { output: { codeSplitting: false, minify: true } },
    },
  }) as Rolldown.RolldownOutput[]
  return output[0]
}

const SCRIPT = '?script'
const TEXT = '?text'
/** Hides the real extension from the plugins that would handle the file as what it is. */
const wrap = (path: string, query: string): string => `\0${path}${query.replace('?', '.')}.js`

/** Serves the imports that src/textImports.d.ts declares. `bundled` collects the files that went into scripts. */
export function textImports(bundled = new Set<string>()): Plugin {
  return {
    name: 'hightable:text-imports',
    enforce: 'pre',
    async resolveId(id, importer) {
      const query = [SCRIPT, TEXT].find(query => id.endsWith(query))
      const file = query && await this.resolve(id.slice(0, -query.length), importer)
      return file ? wrap(file.id, query) : undefined
    },
    async load(id) {
      const [, path, kind] = /^\0(.+)\.(script|text)\.js$/.exec(id) ?? []
      if (!path) return undefined
      const { code, moduleIds } = kind === 'script' ? await bundle(path) : { code: minifiedCss(path), moduleIds: [path, ...cssParts(path)] }
      for (const file of moduleIds.filter(file => !file.startsWith('\0'))) {
        this.addWatchFile(file)
        bundled.add(file)
      }
      return `export default ${JSON.stringify(code)}`
    },
  }
}
