import { chmodSync } from 'node:fs'
import { join } from 'node:path'
import { build, type Plugin, type Rolldown } from 'vite'
import { fromRoot, isDependency } from './paths.ts'

/** Node has no Web Worker, so the scripts for one would be dead weight. */
const noWorkerScripts: Plugin = {
  name: 'hightable:no-worker-scripts',
  enforce: 'pre',
  resolveId: id => id.endsWith('?script') ? '\0noScript' : undefined,
  load: id => id === '\0noScript' ? 'export default \'\'' : undefined,
}

/** `cli/main.js` and its chunks. They are built apart, so that no entry that an app imports can share a chunk with them. */
export async function cliChunks(): Promise<Rolldown.OutputChunk[]> {
  const [{ output }] = await build({
    configFile: false,
    logLevel: 'warn',
    publicDir: false,
    plugins: [noWorkerScripts],
    build: {
      write: false,
      target: 'node20',
      minify: false,
      lib: { entry: { 'cli/main': fromRoot('src/cli/main.ts'), 'cli/mcpWorker': fromRoot('src/cli/mcp/toolThread.ts') }, formats: ['es'] },
      rolldownOptions: { platform: 'node', external: id => id.startsWith('node:') || isDependency(id), output: { chunkFileNames: 'cli/[name]-[hash].js' } },
    },
  }) as Rolldown.RolldownOutput[]
  return output.filter(file => file.type === 'chunk')
}

/** Adds those files to the package's build. `bundled` collects the files that went into them. */
export function cliBuild(bundled: Set<string>): Plugin {
  return {
    name: 'hightable:cli',
    async buildStart() {
      for (const { fileName, code, moduleIds } of await cliChunks()) {
        for (const file of moduleIds) if (!file.startsWith('\0')) bundled.add(file)
        this.emitFile({ type: 'asset', fileName, source: code })
      }
    },
    writeBundle({ dir = 'dist' }) {
      chmodSync(join(dir, 'cli/main.js'), 0o755)
    },
  }
}
