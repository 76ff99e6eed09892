import { peerDependencies } from '../../package.json'

/** Runs an import that needs an optional peer. If that is not installed, the error says how to install it. `purpose` begins the sentence. */
export async function withPeer<Module>(name: keyof typeof peerDependencies, purpose: string, load: () => Promise<Module>): Promise<Module> {
  try {
    return await load()
  } catch (cause) {
    const { code, message } = Object(cause) as Partial<NodeJS.ErrnoException>
    if (code !== 'ERR_MODULE_NOT_FOUND' || !message?.includes(`'${name}'`)) throw cause
    throw new Error(`${purpose} needs the package ${name}. Install it beside hightable: npm install ${name}@${peerDependencies[name].slice(1).replace(/^([1-9]\d*|0\.\d+).*/, '$1')}`, { cause })
  }
}
