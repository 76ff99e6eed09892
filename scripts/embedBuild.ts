import { build, type Plugin, type Rolldown } from 'vite'
import { embedEntry } from './paths.ts'
import { textImports } from './textImports.ts'

/**
 * `embed.js` and its chunks in `embed/`, which a page loads as static files: minified, with React and every other package
 * inside. `bundled` collects the files that went into them.
 */
export async function embedChunks(bundled = new Set<string>()): Promise<Rolldown.OutputChunk[]> {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    plugins: [textImports(bundled)],
    define: { 'process.env.NODE_ENV': '"production"' },
    oxc: { jsx: { runtime: 'automatic', development: false } },
    build: {
      write: false,
      target: 'es2022',
      lib: { entry: { embed: embedEntry }, formats: ['es'] },
      // Strict, so that no chunk imports the entry: a page that names it as `embed.js?v=2` would then run it twice.
      rolldownOptions: { preserveEntrySignatures: 'strict', output: { chunkFileNames: 'embed/[name]-[hash].js', minify: true } },
    },
  }) as Rolldown.RolldownOutput[]
  const chunks = output.filter(file => file.type === 'chunk')
  for (const file of chunks.flatMap(chunk => chunk.moduleIds)) if (!file.startsWith('\0')) bundled.add(file)
  return chunks
}

/** Adds those files to the package's build. */
export function embedBuild(bundled: Set<string>): Plugin {
  return {
    name: 'hightable:embed',
    async buildStart() {
      for (const { fileName, code } of await embedChunks(bundled)) this.emitFile({ type: 'asset', fileName, source: code })
    },
  }
}
