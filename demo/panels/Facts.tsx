import { Fragment, type ReactElement } from 'react'

/** Names and values, side by side. Those with no value are left out. */
export function Facts({ facts }: { facts: Record<string, string | undefined> }): ReactElement {
  return (
    <dl className="fact-list">
      {Object.entries(facts).map(([name, value]) => value !== undefined && <Fragment key={name}><dt>{name}</dt><dd>{value}</dd></Fragment>)}
    </dl>
  )
}
