import { isAbortError, toError } from '../../dataframe/errors.js'
import { offsetOfByte, offsetOfCodePoint, StatementError } from '../dialect/statementError.js'

/** What DuckDB says of an error while `errors_as_json` is set. */
interface Report { exception_type?: string, exception_message?: string, position?: string }

const NO_TIME_ZONES = 'This needs DuckDB\'s icu extension, which is not loaded. For a timestamp in UTC, cast it first: year(at::TIMESTAMP).'

/** A report may follow a few words, and may be the message of another. */
function reportIn(message: string): Report | undefined {
  const start = message.indexOf('{"')
  if (start < 0) return undefined
  try {
    const report = JSON.parse(message.slice(start)) as Report
    return report.exception_message === undefined ? undefined : reportIn(report.exception_message) ?? report
  } catch {
    return undefined
  }
}

export function duckdbError(thrown: unknown, sql: string): unknown {
  if (isAbortError(thrown)) return thrown
  const { message } = toError(thrown)
  const report = reportIn(message)
  if (!report) return new StatementError(message, sql, undefined, thrown)
  const { exception_type: type = 'DuckDB', exception_message: text = '', position } = report
  // The grammar counts code points. All that comes after it counts bytes.
  const offsetOf = type === 'Parser' && /at or near|at end of input/.test(text) ? offsetOfCodePoint : offsetOfByte
  const said = /required extension 'icu'[^]*"data:,/.test(text) ? NO_TIME_ZONES : `${type} Error: ${text}`
  return new StatementError(said, sql, position === undefined ? undefined : offsetOf(sql, Number(position)), thrown)
}
