import type { ColumnType } from '../../../values/columnType.js'
import { entriesOf, isNested } from '../../../values/formatValue.js'
import { CANDIDATES, ValueFit } from '../../../values/inferType.js'
import { BINARY_FORM, JSON_FORM, STRING_FORM, TEXT_FORM, UUID_FORM } from './byteForms.js'
import { BOOLEAN_FORM, firstThatHolds, isList, isNull, isRecord, listSurvey, structSurvey, type Form, type LeafSurvey, type Survey } from './form.js'
import { GEOMETRY_FORM } from './geometryForm.js'
import { decimalForm, decimalOf, floatForm, integerForm } from './numberForms.js'
import { clockForm, DATE_FORM, INTERVAL_FORM, type StoredUnit } from './temporalForms.js'

/** What lies deeper is JSON. */
const MAX_DEPTH = 32

type Kind = 'boolean' | 'number' | 'text' | 'date' | 'bytes' | 'list' | 'record' | 'mixed'

function kindOf(value: unknown): Kind {
  if (typeof value === 'boolean') return 'boolean'
  if (typeof value === 'number' || typeof value === 'bigint') return 'number'
  if (value instanceof Date) return 'date'
  if (value instanceof Uint8Array) return 'bytes'
  if (value instanceof Map) return 'mixed'
  if (isList(value)) return 'list'
  return isRecord(value) ? 'record' : 'text'
}

function numberForm(type: ColumnType | undefined): Form {
  if (!type) return JSON_FORM
  if (type.kind === 'integer') return integerForm(type.bits === 32 ? 32 : 64, type.signed === true)
  return type.kind === 'float' ? floatForm(64) : decimalForm(38, 0)
}

function numberSurvey(): Survey {
  const fit = new ValueFit([CANDIDATES.int32, CANDIDATES.int64, CANDIDATES.uint64, CANDIDATES.digits38, CANDIDATES.double])
  return { isOpen: true, see: value => { fit.add(value) }, layout: () => ({ shape: 'leaf', form: numberForm(fit.type()) }) }
}

function surveyOf(kind: Kind, keys: string[], ancestors: unknown[]): Survey {
  switch (kind) {
    case 'boolean': return firstThatHolds(BOOLEAN_FORM)
    case 'number': return numberSurvey()
    case 'text': return firstThatHolds(TEXT_FORM)
    case 'date': return firstThatHolds(clockForm('timestamp', 'ms', true), TEXT_FORM)
    case 'bytes': return firstThatHolds(BINARY_FORM)
    case 'list': return listSurvey(inferLayout(ancestors))
    case 'record': return structSurvey(keys.map(key => [key, inferLayout(ancestors)]))
    case 'mixed': return firstThatHolds(JSON_FORM)
  }
}

/** For values of no known type. `ancestors` is shared by the parts of one column, and holds the values that the one in hand lies within. */
function inferLayout(ancestors: unknown[] = []): Survey {
  let found: { kind: Kind, keys: string[], survey: Survey } | undefined

  function begin(kind: Kind, keys: string[] = []): Survey {
    found = { kind, keys, survey: surveyOf(kind, keys, ancestors) }
    return found.survey
  }

  /** A struct needs a field, and would give a null for a key that some object lacks. */
  function surveyFor(value: unknown): Survey {
    if (found?.kind === 'mixed') return found.survey
    const kind = ancestors.length < MAX_DEPTH ? kindOf(value) : 'mixed'
    const keys = kind === 'record' ? Object.keys(value as object) : []
    if (!found) return kind === 'record' && keys.length === 0 ? begin('mixed') : begin(kind, keys)
    const known = found.keys
    const isAlike = kind === found.kind && keys.length === known.length && keys.every((key, index) => key === known[index] || known.includes(key))
    return isAlike ? found.survey : begin('mixed')
  }

  return {
    isOpen: true,
    see(value) {
      if (isNull(value)) return
      if (ancestors.includes(value)) throw new TypeError('A value holds itself.')
      const survey = surveyFor(value)
      ancestors.push(value)
      survey.see(value)
      ancestors.pop()
    },
    layout: () => found?.survey.layout() ?? { shape: 'leaf', form: STRING_FORM },
  }
}

/** The format allows more, but DuckDB reads those as doubles, and wrongly. So a longer decimal is text, which is exact in any reader. */
const MAX_DIGITS = 38

/** For a decimal that does not say how many digits it has, or says too many. Zeros at the end of a fraction give way first. */
function measuredDecimal({ precision, scale: declaredScale = 0 }: ColumnType): LeafSurvey {
  let [wholeDigits, shownScale, neededScale] = [0, Math.max(declaredScale, 0), 0]
  return {
    isOpen: true,
    see(value) {
      if (isNull(value)) return
      const decimal = decimalOf(value)
      if (!decimal) wholeDigits = Infinity
      else shownScale = Math.max(shownScale, decimal.scale)
      if (!decimal?.unscaled) return
      const digits = String(decimal.unscaled).replace('-', '')
      wholeDigits = Math.max(wholeDigits, digits.length - decimal.scale)
      neededScale = Math.max(neededScale, decimal.scale - (digits.length - digits.search(/(?<=[1-9])0*$/)))
    },
    layout() {
      if (wholeDigits + neededScale > MAX_DIGITS) return { shape: 'leaf', form: TEXT_FORM }
      const scale = Math.min(shownScale, MAX_DIGITS - wholeDigits)
      return { shape: 'leaf', form: decimalForm(precision ? MAX_DIGITS : wholeDigits + scale, scale) }
    },
  }
}

function clockForms(kind: 'time' | 'timestamp', { unit, utc }: ColumnType): Form[] {
  // UTC comes first, since a Date fits either and is an instant.
  const zones = utc === undefined ? [true, false] : [utc]
  // 64 bits of nanoseconds span only the years 1677 to 2262, and INT96 does not end there.
  const units: StoredUnit[] = unit === undefined ? ['us', 'ns'] : unit === 'ns' && kind === 'timestamp' ? ['ns', 'us'] : [unit === 's' ? 'ms' : unit]
  const forms = (kind === 'time' ? [false] : zones).flatMap(zone => units.map(unit => clockForm(kind, unit, zone)))
  // A time may lie outside a day, or have a zone.
  return forms.length > 1 || kind === 'time' ? [...forms, TEXT_FORM] : forms
}

/** The kinds whose text tells their value, which a map's key needs. */
function scalarSurvey(type: ColumnType | undefined): LeafSurvey | undefined {
  const { bits = 64, signed = true, precision, scale } = type ?? {}
  switch (type?.kind) {
    case 'boolean': return firstThatHolds(BOOLEAN_FORM)
    case 'integer': return bits === 8 || bits === 16 || bits === 32 || bits === 64 ? firstThatHolds(integerForm(bits, signed)) : measuredDecimal(type)
    case 'float': return firstThatHolds(floatForm(bits === 16 || bits === 32 ? bits : 64))
    case 'decimal':
      if (!precision || scale === undefined || Math.max(precision - Math.min(scale, 0), scale) > MAX_DIGITS) return measuredDecimal(type)
      return firstThatHolds(decimalForm(precision, scale))
    case 'string': return firstThatHolds(STRING_FORM)
    case 'date': return firstThatHolds(DATE_FORM)
    case 'time': case 'timestamp': return firstThatHolds(...clockForms(type.kind, type))
    case 'interval': return firstThatHolds(INTERVAL_FORM, TEXT_FORM)
    case 'uuid': return firstThatHolds(UUID_FORM)
    default: return undefined
  }
}

function mapSurvey(key: LeafSurvey, value: Survey): Survey {
  return {
    isOpen: key.isOpen || value.isOpen,
    see(map) {
      for (const entry of isNested(map) ? entriesOf(map) : []) {
        key.see(entry[0])
        value.see(entry[1])
      }
    },
    layout: () => ({ shape: 'map', key: key.layout().form, value: value.layout() }),
  }
}

/** Keeps a type as far as Parquet has it. What the type leaves open, the values decide. */
export function typeLayout(type: ColumnType | undefined): Survey {
  const children = type?.children ?? []
  switch (type?.kind) {
    case 'binary': return firstThatHolds(BINARY_FORM)
    case 'json': return firstThatHolds(JSON_FORM)
    case 'geometry': return firstThatHolds(GEOMETRY_FORM)
    case 'list': return listSurvey(typeLayout(children.at(0)?.type))
    case 'struct': return children.length > 0 ? structSurvey(children.map(({ name, type }) => [name, typeLayout(type)])) : inferLayout()
    case 'map': return mapSurvey(scalarSurvey(children.at(0)?.type) ?? firstThatHolds(TEXT_FORM), typeLayout(children.at(1)?.type))
    default: return scalarSurvey(type) ?? inferLayout()
  }
}
