// An orthographic camera. Points are (right, down, towards the viewer), within the unit ball.

class Camera {
  constructor({ x, y, z }) {
    this.world = [x, y, z];
    this.seen = this.world.map(() => new Float32Array(x.length));
    this.axes = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
    this.centre = [0, 0, 0];
    this.scale = this.width = this.height = 1;
  }

  project() {
    const [x, y, z] = this.world, [cx, cy, cz] = this.centre;
    const middle = [this.width / 2, this.height / 2, 0];
    this.axes.forEach(([a, b, c], axis) => {
      const out = this.seen[axis];
      for (let i = 0; i < x.length; i++) {
        out[i] = (a * (x[i] - cx) + b * (y[i] - cy) + c * (z[i] - cz)) * this.scale + middle[axis];
      }
    });
  }

  // The least and the greatest coordinate of these points, on each axis of the screen.
  bounds(points) {
    return this.seen.map(values => {
      let least = Infinity, most = -Infinity;
      for (const point of points) {
        least = Math.min(least, values[point]);
        most = Math.max(most, values[point]);
      }
      return [least, most];
    });
  }

  // Centre these points, and let them fill a part of the screen.
  fit(points, part) {
    if (!points.length) return;
    this.project();
    const [[left, right], [top, bottom], [far, near]] = this.bounds(points);
    this.pan((this.width - left - right) / 2, (this.height - top - bottom) / 2, -(far + near) / 2);
    const size = Math.max((right - left) / this.width, (bottom - top) / this.height);
    this.zoom(size > 1e-9 ? part / size : 8);
  }

  pan(...pixels) {
    pixels.forEach((amount, axis) => {
      this.centre = this.centre.map((c, k) => c - this.axes[axis][k] * amount / this.scale);
    });
  }

  // What is under (x, y) stays there.
  zoom(factor, x = this.width / 2, y = this.height / 2) {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.scale = Math.min(Math.max(this.scale * factor, 20), 1e8);
    this.pan(x - this.width / 2, y - this.height / 2);
  }

  turn(...angles) {
    angles.forEach((angle, axis) => {
      const [side, depth] = [this.axes[axis], this.axes[2]];
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      this.axes[axis] = side.map((s, k) => cos * s + sin * depth[k]);
      this.axes[2] = depth.map((d, k) => cos * d - sin * side[k]);
    });
  }

  isOnScreen(point) {
    const x = this.seen[0][point], y = this.seen[1][point];
    return x >= 0 && y >= 0 && x < this.width && y < this.height;
  }
}
