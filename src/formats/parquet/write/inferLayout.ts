import type { ColumnType } from '../../../values/columnType.js'
import { CANDIDATES, ValueFit } from '../../../values/inferType.js'
import { BINARY_FORM, JSON_FORM, STRING_FORM, TEXT_FORM } from './byteForms.js'
import { isNull, type Form } from './form.js'
import { decimalForm, floatForm, integerForm } from './numberForms.js'
import { BOOLEAN_FORM, firstThatHolds, isList, isRecord, listSurvey, structSurvey, type Survey } from './survey.js'
import { clockForm } from './temporalForms.js'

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
export function inferLayout(ancestors: unknown[] = []): Survey {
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
