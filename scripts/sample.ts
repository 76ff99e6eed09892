import { existsSync } from 'node:fs'
import { writeParquetOnce } from './duckdb.ts'
import { fromRoot } from './paths.ts'

/** Made-up orders of a shop. Each value is a hash of its row number, so the file is the same every time. */
const ORDERS = `
  WITH draws AS (
    SELECT i, [hash(i * 16 + k) % 1000000 / 1000000 FOR k IN range(12)] AS r FROM range(1000000) t(i)
  ), orders AS (
    SELECT i, r,
      TIMESTAMP '2023-01-01 08:00:00' + to_seconds(i * 90 + floor(r[1] * 90)::INT) AS placed_at,
      [
        ['United States', 'Chicago'], ['Germany', 'München'], ['United Kingdom', 'Manchester'], ['United States', 'Seattle'],
        ['Japan', 'Ōsaka'], ['France', 'Lyon'], ['Brazil', 'São Paulo'], ['Canada', 'Montréal'], ['India', 'Bengaluru'],
        ['Australia', 'Melbourne'], ['Poland', 'Kraków'], ['Mexico', 'Guadalajara'], ['Sweden', 'Malmö'], ['Kenya', 'Nairobi']
      ][1 + floor(r[2] ** 1.5 * 14)::INT] AS place,
      [
        ('Pour-over kettle', 'Kitchen', 54.90, 0.82), ('Merino socks', 'Clothing', 18.00, 0.07), ('USB-C cable, 2 m', 'Electronics', 12.49, 0.06),
        ('Dotted notebook', 'Office', 9.95, 0.31), ('Trail backpack, 28 L', 'Outdoors', 119.00, 0.94), ('Desk lamp', 'Home', 64.50, 1.35),
        ('Cast iron skillet', 'Kitchen', 39.99, 2.41), ('Wireless headphones', 'Electronics', 229.00, 0.28), ('Rain jacket', 'Clothing', 148.00, 0.39),
        ('Fountain pen', 'Office', 32.75, 0.03), ('Linen duvet cover', 'Home', 135.00, 1.72), ('Two-person tent', 'Outdoors', 349.90, 1.96),
        ('Mechanical keyboard', 'Electronics', 159.00, 1.08), ('Standing desk', 'Office', 1049.00, 34.50)
      ][1 + floor(r[3] ** 1.3 * 14)::INT]::STRUCT(name TEXT, category TEXT, price DECIMAL(9, 2), kg DOUBLE) AS product,
      1 + floor(r[4] ** 4 * 8)::INT AS quantity,
      CASE WHEN r[5] < 0.06 THEN 'cancelled' WHEN r[5] < 0.14 THEN 'returned' WHEN i > 997000 THEN 'shipped' ELSE 'delivered' END AS status
    FROM draws
  )
  SELECT
    4100001 + i AS order_id,
    placed_at,
    place[1] AS country,
    place[2] AS city,
    product.name AS product,
    quantity,
    (product.price * quantity)::DECIMAL(12, 2) AS total,
    status,
    CASE WHEN status IN ('delivered', 'returned') THEN placed_at::DATE + 1 + floor(r[6] ** 2 * 9)::INT END AS delivered_on,
    CASE WHEN status = 'delivered' AND r[7] < 0.7 THEN (5 - floor(r[8] ** 3 * 5))::TINYINT END AS rating,
    r[9] < 0.12 AS gift,
    product.category AS category,
    round(product.kg * quantity + 0.05 + r[10] * 0.2, 3) AS weight_kg,
    [tag FOR tag, n IN ['express', 'first-order', 'coupon'] IF r[9 + n] > 0.75] AS tags,
    CASE WHEN status <> 'cancelled' THEN md5(i::TEXT)::UUID END AS tracking_id,
    [
      'Leave at the side door', 'Please call on arrival', 'No plastic packaging, thanks', 'Deliver after 17:00',
      'Birthday present 🎁 do not include the invoice'
    ][1 + floor(r[12] * 30)::INT] AS note
  FROM orders ORDER BY i`

/** Gives the path of the viewer's sample, and writes it on first use. */
export function ensureSample(): Promise<string> {
  const path = fromRoot('demo/public/sample.parquet')
  if (!existsSync(path)) console.log('Writing the sample of 1,000,000 rows…')
  return writeParquetOnce(path, ORDERS)
}
