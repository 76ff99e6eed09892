import type { ColumnType } from '../../../values/columnType.js'
import { entriesOf, isNested } from '../../../values/formatValue.js'
import { BINARY_FORM, JSON_FORM, STRING_FORM, TEXT_FORM, UUID_FORM } from './byteForms.js'
import { isNull, type Form } from './form.js'
import { GEOMETRY_FORM } from './geometryForm.js'
import { inferLayout } from './inferLayout.js'
import { decimalForm, decimalOf, floatForm, integerForm } from './numberForms.js'
import { BOOLEAN_FORM, firstThatHolds, listSurvey, structSurvey, type LeafSurvey, type Survey } from './survey.js'
import { clockForm, DATE_FORM, INTERVAL_FORM, type StoredUnit } from './temporalForms.js'

/** Each value takes the room of the widest, so a decimal of more digits is text. */
const MAX_DIGITS = 1000

/** For a decimal that does not say how many digits it has, or says more than are of use. */
function measuredDecimal(leastScale: number): LeafSurvey {
  let wholeDigits = 0
  let scale = Math.max(leastScale, 0)
  let isNumeric = true
  return {
    isOpen: true,
    see(value) {
      if (isNull(value)) return
      const decimal = decimalOf(value)
      isNumeric &&= decimal !== undefined
      if (!decimal) return
      scale = Math.max(scale, decimal.scale)
      wholeDigits = Math.max(wholeDigits, String(decimal.unscaled).replace('-', '').length - decimal.scale)
    },
    layout: () => ({ shape: 'leaf', form: isNumeric && wholeDigits + scale <= MAX_DIGITS ? decimalForm(wholeDigits + scale, scale) : TEXT_FORM }),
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
    case 'integer': return bits === 8 || bits === 16 || bits === 32 || bits === 64 ? firstThatHolds(integerForm(bits, signed)) : measuredDecimal(0)
    case 'float': return firstThatHolds(floatForm(bits === 16 || bits === 32 ? bits : 64))
    case 'decimal':
      if (!precision || scale === undefined || Math.max(precision - Math.min(scale, 0), scale) > MAX_DIGITS) return measuredDecimal(scale ?? 0)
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
