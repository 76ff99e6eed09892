import type { Meta, StoryObj } from '@storybook/react-vite'
import HighTable, { arrayDataFrame } from 'hightable'

const meta: Meta = { title: 'Basics' }
export default meta

const planets = arrayDataFrame([
  { planet: 'Mercury', radius_km: 2439.7, year_days: 88, rings: false },
  { planet: 'Venus', radius_km: 6051.8, year_days: 225, rings: false },
  { planet: 'Earth', radius_km: 6371, year_days: 365, rings: false },
  { planet: 'Mars', radius_km: 3389.5, year_days: 687, rings: false },
  { planet: 'Jupiter', radius_km: 69911, year_days: 4333, rings: true },
  { planet: 'Saturn', radius_km: 58232, year_days: 10759, rings: true },
])

export const SmallArray: StoryObj = {
  render: () => <HighTable data={planets} aria-label="Planets" />,
}
