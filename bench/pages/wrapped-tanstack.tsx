import { useVirtualizer } from '@tanstack/react-virtual'
import { useRef, type ReactElement } from 'react'
import { WRAPPED_ROWS } from './chatText.ts'
import { driveWrapped, FONT, plainCells, ROW } from './wrappedDriver.tsx'

/** In pixels. At the true average, about 80, the list would be higher than a browser allows. */
const ESTIMATE = 33

function List(): ReactElement {
  const scrollerRef = useRef<HTMLDivElement>(null)
  // eslint-disable-next-line react-hooks/incompatible-library -- no page here is built with React Compiler
  const rows = useVirtualizer({ count: WRAPPED_ROWS, getScrollElement: () => scrollerRef.current, estimateSize: () => ESTIMATE })
  return (
    <div ref={scrollerRef} style={{ ...FONT, height: '100%', overflow: 'auto', contain: 'strict' }}>
      <div style={{ position: 'relative', height: rows.getTotalSize() }}>
        {rows.getVirtualItems().map(({ key, index, start }) => (
          <div key={key} ref={rows.measureElement} data-index={index} style={{ ...ROW, position: 'absolute', top: 0, transform: `translateY(${start}px)` }}>
            {plainCells(index)}
          </div>
        ))}
      </div>
    </div>
  )
}

driveWrapped(<List />)
