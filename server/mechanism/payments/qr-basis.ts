function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let at = 0; at < a.length; at++) total += a[at] * b[at];
  return total;
}

/** A list of independent vectors, kept as a QR factorisation so that one can be added or dropped cheaply. */
export class QrBasis {
  private readonly axes: Float64Array[] = [];
  /** Each vector, in terms of the axes up to its own. */
  private readonly columns: number[][] = [];

  /** The vector as `weights` of those in the list, and a rest `across` them, of this `length`. */
  split(vector: Float64Array): { weights: number[]; across: Float64Array; length: number } {
    const { along: weights, across, length } = this.project(vector);
    for (let at = weights.length - 1; at >= 0; at--) {
      weights[at] /= this.columns[at][at];
      for (let before = 0; before < at; before++) weights[before] -= weights[at] * this.columns[at][before];
    }
    return { weights, across, length };
  }

  add(vector: Float64Array): void {
    const { along, across, length } = this.project(vector);
    this.axes.push(across.map((part) => part / length));
    this.columns.push([...along, length]);
  }

  drop(position: number): void {
    const { axes, columns } = this;
    columns.splice(position, 1);
    // Each later vector now reaches one axis too far, which a rotation of two axes mends.
    for (let at = position; at < columns.length; at++) {
      const [a, b] = [columns[at][at], columns[at][at + 1]];
      const [cos, sin] = [a, b].map((side) => side / Math.sqrt(a * a + b * b));
      const rotate = (x: number, y: number): [number, number] => [cos * x + sin * y, cos * y - sin * x];
      for (const column of columns.slice(at)) [column[at], column[at + 1]] = rotate(column[at], column[at + 1]);
      const [first, second] = [axes[at], axes[at + 1]];
      for (let place = 0; place < first.length; place++)
        [first[place], second[place]] = rotate(first[place], second[place]);
      columns[at].pop();
    }
    axes.pop();
  }

  private project(vector: Float64Array): { along: number[]; across: Float64Array; length: number } {
    const across = vector.slice();
    const along = this.axes.map(() => 0);
    // The second pass takes out what rounding left of the first.
    for (let pass = 0; pass < 2; pass++) {
      this.axes.forEach((axis, at) => {
        const part = dot(axis, across);
        along[at] += part;
        if (part !== 0) for (let place = 0; place < across.length; place++) across[place] -= part * axis[place];
      });
    }
    return { along, across, length: Math.sqrt(dot(across, across)) };
  }
}
