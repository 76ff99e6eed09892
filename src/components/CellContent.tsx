import { memo, useContext, type ReactElement, type ReactNode } from 'react'
import type { CellFacts } from '../grid/gridView.js'
import { LabelsContext } from './labels.js'

/** The bar under the table has the same button, so this one is no tab stop. */
export function Failure({ error, onRetry }: { error: Error, onRetry: () => void }): ReactElement {
  const { failed, retry } = useContext(LabelsContext)
  return (
    <button type="button" className="hightable-failure" tabIndex={-1} title={error.message} aria-label={`${failed}. ${retry}`} onClick={onRetry}>
      {failed}
    </button>
  )
}

/** Shows nothing, but a header needs a name. */
export function UnknownRowNumber(): ReactElement {
  return <span role="img" aria-label={useContext(LabelsContext).loading} />
}

/** A component of its own, so that `renderCell` may use hooks, and runs again only when its cell changes. */
export const CustomCell = /* @__PURE__ */ memo(function CustomCell({ render, ...detail }: CellFacts & { render: (detail: CellFacts) => ReactNode }): ReactNode {
  return render(detail)
})
