// Made-up data for the stories. It is computed from the row number, so it is the same on every load.
import { arrayDataFrame, sortableDataFrame, type DataFrame } from 'hightable'

const PLACES = [['Lyon', 'France'], ['Malmö', 'Sweden'], ['Kraków', 'Poland'], ['Porto', 'Portugal'], ['Nantes', 'France'], ['Gdańsk', 'Poland']]
const PRODUCTS = ['Desk lamp', 'Cast iron skillet', 'Trail backpack', 'Merino socks', 'Dotted notebook', 'Standing desk', 'Linen duvet cover']

export interface Order {
  id: number
  city: string
  country: string
  product: string
  quantity: number
  price: number
  rating: number | null
  placed: Date
}

export function orderAt(rowNumber: number): Order {
  const noise = Math.imul(rowNumber + 1, 2_654_435_761) >>> 8
  const [city, country] = PLACES[(noise >>> 5) % PLACES.length]
  return {
    id: 1001 + rowNumber,
    city,
    country,
    product: PRODUCTS[noise % PRODUCTS.length],
    quantity: 1 + noise % 9,
    price: (500 + noise % 20_000) / 100,
    rating: noise % 4 === 0 ? null : 1 + noise % 5,
    placed: new Date(Date.UTC(2025, 0, 1) + rowNumber * 97_000),
  }
}

export const header: string[] = Object.keys(orderAt(0))

export function ordersBetween(rowStart: number, rowEnd: number): Order[] {
  return Array.from({ length: rowEnd - rowStart }, (_, index) => orderAt(rowStart + index))
}

export const orders: DataFrame = sortableDataFrame(arrayDataFrame(ordersBetween(0, 20_000)))

export function wait(milliseconds: number): Promise<void> {
  return new Promise(resolve => setTimeout(resolve, milliseconds))
}
