import type { ReactNode } from 'react'
import type { FeatureCode, Host } from '../../react/feature.js'
import { PassingButton } from '../../react/markup/Notices.js'
import delayed from '../delayed.css?text'
import { allLabels } from '../labels.js'
import css from '../toast.css?text'

function SortToast(host: Host): ReactNode {
  const { view, run } = host
  if (!view.isSorting) return null
  const labels = allLabels(host)
  return (
    <div role="status" className="hightable-toast hightable-delayed">
      {labels.sorting}
      <progress value={view.sortProgress} aria-label={labels.sorting} />
      {view.sortOffer?.unsorted && <PassingButton table={host} label={labels.cancel} action={() => { run('menu.clearSort') }} />}
    </div>
  )
}

export const sortProgressCode: FeatureCode = { css: css + delayed, Toast: SortToast }
