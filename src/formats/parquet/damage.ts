import { toError } from '../../dataframe/errors.js'
import { LimitError } from './limits.js'

export function damaged(what: string, cause?: unknown): Error {
  return new Error(`The file is damaged: ${what}${cause ? ` (${toError(cause).message})` : ''}.`, { cause })
}

/** Runs a decoder whose own errors would not tell a reader what is wrong. */
export function decoding<T>(what: string, decode: () => T): T {
  try {
    return decode()
  } catch (cause) {
    throw cause instanceof LimitError ? cause : damaged(`${what} cannot be decoded`, cause)
  }
}
