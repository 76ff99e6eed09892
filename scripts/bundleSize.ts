import { join } from 'node:path'
import { gzipSync } from 'node:zlib'
import { build, type Plugin, type Rolldown } from 'vite'

export interface BundleSize {
  /** Gzipped bytes of the scripts and styles that load with the import. */
  first: number
  /** Of those that `import()` loads later. */
  onDemand: number
  /** Of those that some `import()`s bring, whose modules have one of these texts. */
  onDemandWith: (...texts: string[]) => number
  /** The text of the scripts that load with the import. */
  code: string
}

/** What Vite makes, minified, of a module with this source in the project at `root`. React is left out. */
export async function bundleSize(source: string, root: string): Promise<BundleSize> {
  const entry = join(root, 'measured.js')
  const virtualEntry: Plugin = { name: 'measured-entry', resolveId: id => id === entry ? id : undefined, load: id => id === entry ? source : undefined }
  const [{ output }] = await build({
    configFile: false,
    root,
    logLevel: 'error',
    publicDir: false,
    plugins: [virtualEntry],
    define: { 'process.env.NODE_ENV': '"production"' },
    build: {
      write: false,
      lib: { entry, formats: ['es'], cssFileName: 'measured' },
      // As in an app, the entry's chunk holds the code, and is no mere list of exports.
      rolldownOptions: { external: /^react(-dom)?($|\/)/, preserveEntrySignatures: 'allow-extension', output: { minify: true, comments: false } },
    },
  }) as Rolldown.RolldownOutput[]

  const chunks = output.filter(file => file.type === 'chunk')
  function withImports(roots: typeof chunks): typeof chunks {
    const all = new Set(roots)
    for (const { imports } of all) for (const chunk of chunks) if (imports.includes(chunk.fileName)) all.add(chunk)
    return [...all]
  }
  const first = withImports(chunks.filter(chunk => chunk.isEntry))
  const gzipped = (files: (string | Uint8Array)[]): number => files.reduce((sum, file) => sum + gzipSync(file, { level: 9 }).length, 0)
  const scripts = first.map(({ code }) => code)
  const laterSize = (some: typeof chunks): number => gzipped(some.filter(chunk => !first.includes(chunk)).map(({ code }) => code))
  return {
    first: gzipped([...scripts, ...output.flatMap(file => file.type === 'asset' ? [file.source] : [])]),
    onDemand: laterSize(chunks),
    onDemandWith: (...texts) => laterSize(withImports(chunks.filter(({ isDynamicEntry, code }) => isDynamicEntry && texts.some(text => code.includes(text))))),
    code: scripts.join('\n'),
  }
}
