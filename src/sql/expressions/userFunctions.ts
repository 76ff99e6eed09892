import type { SqlPrimitive, UserDefinedFunction } from 'squirreling'
import { throwIfAborted } from '../../async/abort.js'
import { shown } from '../../table/checkFrame.js'
import type { FunctionNode } from './builtIns.js'
import { PARALLEL_CALLS } from './evaluate.js'
import { call, shared, type Expression } from './expression.js'

/** The functions of one query, which share a bound on how many calls run at a time. */
export class UserFunctions {
  private readonly byName = new Map<string, UserDefinedFunction>()
  private readonly waiting: (() => void)[] = []
  private running = 0

  constructor(functions: Record<string, UserDefinedFunction>, private readonly signal: AbortSignal) {
    for (const [name, definition] of Object.entries(functions)) {
      const { apply, arguments: count } = { ...definition } as Partial<UserDefinedFunction>
      if (typeof apply !== 'function' || typeof count?.min !== 'number') {
        throw new TypeError(`The function ${shown(name)} has to be given as { apply, arguments: { min, max? } }.`)
      }
      this.byName.set(name.toUpperCase(), definition)
    }
  }

  /** `undefined` where the user has no function of that name. */
  bind(node: FunctionNode, args: Expression[]): Expression | undefined {
    const name = node.funcName.toUpperCase()
    const definition = this.byName.get(name)
    if (!definition) return undefined
    return shared({ ...call(`user ${name}`, (...values: SqlPrimitive[]) => this.run(definition, values), args, undefined, node), isCostly: true })
  }

  private async run(definition: UserDefinedFunction, values: SqlPrimitive[]): Promise<unknown> {
    if (this.running === PARALLEL_CALLS) await new Promise<void>(resolve => this.waiting.push(resolve))
    else this.running++
    try {
      throwIfAborted(this.signal)
      return await definition.apply(...values)
    } finally {
      // The turn passes straight to the next in line.
      const next = this.waiting.shift()
      if (next) next()
      else this.running--
    }
  }
}
