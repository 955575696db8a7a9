import { squaredDistance, type Table } from './table.ts'

/** Undirected edges between regions. */
export interface Graph {
  readonly nodes: number
  readonly from: Int32Array
  readonly to: Int32Array
}

export function edgeDistances({ from, to }: Graph, table: Table): Float32Array {
  return Float32Array.from(from, (node, edge) => Math.sqrt(squaredDistance(table, node, to[edge])))
}

/** Each node's edges. */
export function incidence({ nodes, from, to }: Graph): number[][] {
  const edges = Array.from({ length: nodes }, (): number[] => [])
  from.forEach((node, edge) => {
    edges[node].push(edge)
    edges[to[edge]].push(edge)
  })
  return edges
}

/** Each row, averaged with its neighbours' rows. */
export function neighborMeans(
  { nodes, from, to }: Graph,
  { columns, values }: Table,
  weights?: Float32Array,
): Table {
  const sums = values.slice()
  const totals = new Float32Array(nodes).fill(1)
  from.forEach((a, edge) => {
    const [b, weight] = [to[edge], weights?.[edge] ?? 1]
    totals[a] += weight
    totals[b] += weight
    for (let column = 0; column < columns; column++) {
      sums[a * columns + column] += weight * values[b * columns + column]
      sums[b * columns + column] += weight * values[a * columns + column]
    }
  })
  return { columns, values: sums.map((sum, at) => sum / totals[Math.floor(at / columns)]) }
}

/** Links each row to the `count` rows nearest to it. */
export function nearestRows(table: Table, wanted: number): Graph {
  const nodes = table.values.length / table.columns
  const count = Math.min(wanted, nodes - 1)
  const to = new Int32Array(nodes * count)
  const best = new Float64Array(count)
  for (let node = 0; node < nodes; node++) {
    const found = to.subarray(node * count, (node + 1) * count)
    best.fill(Infinity)
    // Regions with near numbers are near in the image, so going outwards tightens the bound early.
    for (let step = 1; step < nodes; step++) {
      const other = (node + (step & 1 ? (step + 1) >> 1 : nodes - (step >> 1))) % nodes
      const distance = squaredDistance(table, node, other, best[count - 1])
      if (distance >= best[count - 1]) continue
      let place = count - 1
      for (; place > 0 && best[place - 1] > distance; place--) {
        best[place] = best[place - 1]
        found[place] = found[place - 1]
      }
      best[place] = distance
      found[place] = other
    }
  }
  return { nodes, from: to.map((_, edge) => Math.floor(edge / count)), to }
}

export function union(a: Graph, b: Graph): Graph {
  return {
    nodes: a.nodes,
    from: Int32Array.from([...a.from, ...b.from]),
    to: Int32Array.from([...a.to, ...b.to]),
  }
}
