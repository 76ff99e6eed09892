// `hightable/worker`: the worker as an ordinary module, for pages whose policy forbids one made from text.
import { importModule } from './onDemand.js'
import { serveFile } from './serveFile.js'

if ('WorkerGlobalScope' in globalThis) serveFile(globalThis as never, () => importModule)
