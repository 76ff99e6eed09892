import { parseArgs, type ParseArgsConfig } from 'node:util'
import { toError } from '../async/errors.js'

/** The command was called wrongly, as opposed to failing at its work. It ends with status 2. */
export class UsageError extends Error {}

/** Node's `parseArgs`, whose complaints are usage errors. */
export function parseArguments<Config extends ParseArgsConfig>(config: Config): ReturnType<typeof parseArgs<Config>> {
  try {
    return parseArgs(config)
  } catch (cause) {
    throw new UsageError(toError(cause).message.replace(/ To specify a positional argument[^]*/, ''), { cause })
  }
}
