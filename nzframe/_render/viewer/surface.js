// A mesh, shaded on a plain canvas. Its depth buffer also tells which lines and names are hidden.
// WebGL could not do that cheaply, and a browser allows only a few of its contexts on one page.

const LIGHT = [-0.3, -0.45, 0.84];
const SHADES = 64;

class Surface {
  constructor(triangles, roughness) {
    this.triangles = triangles;
    // How far the simplified surface may lie from the true one.
    this.roughness = roughness;
    this.canvas = document.createElement("canvas");
  }

  // Draw with `density` pixels for each of the screen's, in colours from dark to bright.
  render(camera, density, [dark, bright]) {
    const width = Math.ceil(camera.width * density), height = Math.ceil(camera.height * density);
    if (this.image?.width !== width || this.image?.height !== height) {
      Object.assign(this.canvas, { width, height });
      this.image = new ImageData(width, height);
      this.depths = new Float32Array(width * height);
    }
    Object.assign(this, { camera, density, pixels: new Uint32Array(this.image.data.buffer) });
    this.pixels.fill(0);
    this.depths.fill(-Infinity);
    const palette = new Uint32Array(Uint8Array.from({ length: 4 * SHADES }, (_, at) => {
      const channel = at % 4, part = (at >> 2) / (SHADES - 1);
      return channel === 3 ? 255 : dark[channel] + (bright[channel] - dark[channel]) * part;
    }).buffer);
    const { triangles } = this;
    for (let at = 0; at < triangles.length; at += 3) {
      this.fill(triangles[at], triangles[at + 1], triangles[at + 2], palette);
    }
    this.canvas.getContext("2d").putImageData(this.image, 0, 0);
    return this.canvas;
  }

  fill(a, b, c, palette) {
    const { density, depths, pixels } = this, { width, height } = this.image;
    const xs = this.camera.seen[0], ys = this.camera.seen[1], zs = this.camera.seen[2];
    const x = xs[a] * density - 0.5, y = ys[a] * density - 0.5, z = zs[a] * density;
    const ux = (xs[b] - xs[a]) * density, uy = (ys[b] - ys[a]) * density;
    const vx = (xs[c] - xs[a]) * density, vy = (ys[c] - ys[a]) * density;
    const left = Math.max(Math.ceil(x + Math.min(0, ux, vx)), 0);
    const right = Math.min(Math.floor(x + Math.max(0, ux, vx)), width - 1);
    const top = Math.max(Math.ceil(y + Math.min(0, uy, vy)), 0);
    const bottom = Math.min(Math.floor(y + Math.max(0, uy, vy)), height - 1);
    const area = ux * vy - uy * vx;
    if (left > right || top > bottom || !area) return;
    const uz = (zs[b] - zs[a]) * density, vz = (zs[c] - zs[a]) * density;
    const nx = uy * vz - uz * vy, ny = uz * vx - ux * vz;
    const facing = (nx * LIGHT[0] + ny * LIGHT[1] + area * LIGHT[2]) / Math.hypot(nx, ny, area);
    const colour = palette[Math.min(Math.floor(Math.abs(facing) * SHADES), SHADES - 1)];
    for (let row = top; row <= bottom; row++) {
      for (let column = left; column <= right; column++) {
        const u = ((column - x) * vy - (row - y) * vx) / area;
        const v = ((row - y) * ux - (column - x) * uy) / area;
        if (u < -1e-5 || v < -1e-5 || u + v > 1 + 1e-5) continue;
        const depth = z + u * uz + v * vz, pixel = row * width + column;
        if (depth > depths[pixel]) {
          depths[pixel] = depth;
          pixels[pixel] = colour;
        }
      }
    }
  }

  // A place is in sight if it is level with the farthest surface in the pixels round it.
  shows(x, y, z) {
    const { density, depths } = this, { width, height } = this.image;
    const column = Math.floor(x * density), row = Math.floor(y * density);
    if (column < 1 || row < 1 || column > width - 2 || row > height - 2) return true;
    const pixel = row * width + column;
    const farthest = Math.min(
      depths[pixel - 1], depths[pixel + 1], depths[pixel - width], depths[pixel + width]);
    return (z + 1 + this.roughness * this.camera.scale) * density >= farthest;
  }
}
