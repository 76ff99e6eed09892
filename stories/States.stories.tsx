import type { Meta, StoryObj } from '@storybook/react-vite'
import HighTable, { arrayDataFrame, pagedDataFrame, sortableDataFrame, streamDataFrame, useDataFrame, type DataFrame } from 'hightable'
import type { ReactElement } from 'react'
import { header, orderAt, ordersBetween, wait, type Order } from './frames.js'

const meta: Meta = { title: 'States' }
export default meta

/** The table shows each error itself, so these stories need not log it. */
const ignore = (): void => undefined

function Opened({ open }: { open: () => DataFrame }): ReactElement | undefined {
  const { data } = useDataFrame(open, [open])
  return data && <HighTable data={data} onError={ignore} />
}

function slowServer(milliseconds: number): DataFrame {
  return pagedDataFrame({ header, numRows: 5000, fetchPage: ({ rowStart, rowEnd }) => wait(milliseconds).then(() => ordersBetween(rowStart, rowEnd)) })
}

export const Loading: StoryObj = {
  render: () => <Opened open={() => slowServer(2000)} />,
}

export const SlowSort: StoryObj = {
  render: () => <Opened open={() => sortableDataFrame(slowServer(400))} />,
}

/** Every other page fails the first time that it is asked for. */
function flakyServer(): DataFrame {
  const asked = new Set<number>()
  return pagedDataFrame({
    header,
    numRows: 5000,
    pageSize: 8,
    async fetchPage({ rowStart, rowEnd }) {
      await wait(rowStart % 16 === 0 ? 100 : 300)
      if (rowStart % 16 === 0 || asked.has(rowStart)) return ordersBetween(rowStart, rowEnd)
      asked.add(rowStart)
      throw new Error('The server answered 503 Service Unavailable.')
    },
  })
}

export const Failing: StoryObj = {
  render: () => <Opened open={flakyServer} />,
}

export const Empty: StoryObj = {
  render: () => <Opened open={() => pagedDataFrame({ header, numRows: 0, fetchPage: () => [] })} />,
}

export const BrokenFrame: StoryObj = {
  render: () => <Opened open={() => ({ ...arrayDataFrame([]), header: ['id', 'id'] })} />,
}

async function* trickle(): AsyncGenerator<Order> {
  for (let rowNumber = 0; ; rowNumber++) yield await wait(60).then(() => orderAt(rowNumber))
}

export const Streaming: StoryObj = {
  render: () => <Opened open={() => streamDataFrame({ header, rows: trickle() })} />,
}
