/** A binary heap of nodes by distance. A node is pushed again when its distance falls. */
export class Heap {
  private nodes = new Int32Array(1024);
  private keys = new Float64Array(1024);
  size = 0;

  push(node: number, key: number): void {
    if (this.size === this.nodes.length) {
      const { nodes, keys } = this;
      this.nodes = new Int32Array(2 * this.size);
      this.keys = new Float64Array(2 * this.size);
      this.nodes.set(nodes);
      this.keys.set(keys);
    }
    const { nodes, keys } = this;
    let at = this.size++;
    for (let above = (at - 1) >> 1; at > 0 && keys[above] > key; at = above, above = (at - 1) >> 1) {
      nodes[at] = nodes[above];
      keys[at] = keys[above];
    }
    nodes[at] = node;
    keys[at] = key;
  }

  pop(): number {
    const { nodes, keys } = this;
    const first = nodes[0];
    const size = --this.size;
    let at = 0;
    for (let below = 1; below < size; at = below, below = 2 * at + 1) {
      if (below + 1 < size && keys[below + 1] < keys[below]) below++;
      if (keys[below] >= keys[size]) break;
      nodes[at] = nodes[below];
      keys[at] = keys[below];
    }
    nodes[at] = nodes[size];
    keys[at] = keys[size];
    return first;
  }
}
