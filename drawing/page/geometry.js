// Boxes, paths and polygons. A box is left, top, right and bottom; a path is x and y by turns.

const overlaps = (a, b) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];
const clamped = (value, least, most) => Math.min(Math.max(value, least), most);

function shareCovered(box, cover) {
  const shares = [0, 1].map((i) => (Math.min(box[i + 2], cover[i + 2]) - Math.max(box[i], cover[i])) / (box[i + 2] - box[i] || 1));
  return Math.max(0, shares[0]) * Math.max(0, shares[1]);
}

function boxAround(path) {
  const box = [path[0], path[1], path[0], path[1]];
  for (let i = 2; i < path.length; i++) {
    box[i % 2] = Math.min(box[i % 2], path[i]);
    box[2 + (i % 2)] = Math.max(box[2 + (i % 2)], path[i]);
  }
  return box;
}

/** Joined cubic curves as a path that looks smooth at `scale` pixels to the unit. */
function flattened(curves, scale) {
  const path = [curves[0], curves[1]];
  for (let i = 0; i + 8 <= curves.length; i += 6) {
    let bend = 0;
    for (let j = i; j < i + 4; j++) bend += Math.abs(curves[j] - 2 * curves[j + 2] + curves[j + 4]);
    const steps = clamped(Math.ceil(Math.sqrt(1.5 * bend * scale)), 1, 200);
    for (let step = 1; step <= steps; step++) {
      const t = step / steps;
      const u = 1 - t;
      for (let j = i; j < i + 2; j++) {
        path.push(u * u * (u * curves[j] + 3 * t * curves[j + 2]) + t * t * (3 * u * curves[j + 4] + t * curves[j + 6]));
      }
    }
  }
  return path;
}

/** Part of an ellipse, clockwise. `from` and `to` are shares of a turn from the top. */
function arc(x, y, across, down, scale, from = 0, to = 1) {
  const steps = Math.ceil((to - from) * clamped(8 * Math.sqrt(Math.max(across, down) * scale), 12, 2000));
  const path = [];
  for (let step = 0; step <= steps; step++) {
    const angle = 2 * Math.PI * (from + ((to - from) * step) / steps);
    path.push(x + across * Math.sin(angle), y - down * Math.cos(angle));
  }
  return path;
}

function distanceToPath(x, y, path) {
  let least = Infinity;
  for (let i = 0; i + 3 < path.length; i += 2) {
    const dx = path[i + 2] - path[i];
    const dy = path[i + 3] - path[i + 1];
    const along = clamped(((x - path[i]) * dx + (y - path[i + 1]) * dy) / (dx * dx + dy * dy || 1), 0, 1);
    least = Math.min(least, (path[i] + along * dx - x) ** 2 + (path[i + 1] + along * dy - y) ** 2);
  }
  return Math.sqrt(least);
}

function isInside(x, y, polygon) {
  let inside = false;
  for (let i = 0, j = polygon.length - 2; i < polygon.length; j = i, i += 2) {
    if (polygon[i + 1] > y === polygon[j + 1] > y) continue;
    const share = (y - polygon[i + 1]) / (polygon[j + 1] - polygon[i + 1]);
    if (x < polygon[i] + share * (polygon[j] - polygon[i])) inside = !inside;
  }
  return inside;
}

/** The path up to where it last comes within `radius` of a point, or `null` if all of it lies within. */
function stoppedShort(path, x, y, radius) {
  for (let i = path.length - 4; i >= 0; i -= 2) {
    const [fromX, fromY] = [path[i] - x, path[i + 1] - y];
    if (Math.hypot(fromX, fromY) <= radius) continue;
    const [dx, dy] = [path[i + 2] - path[i], path[i + 3] - path[i + 1]];
    const [a, b, c] = [dx * dx + dy * dy, fromX * dx + fromY * dy, fromX ** 2 + fromY ** 2 - radius ** 2];
    const share = clamped((-b - Math.sqrt(Math.max(0, b * b - a * c))) / (a || 1), 0, 1);
    return [...path.slice(0, i + 2), path[i] + share * dx, path[i + 1] + share * dy];
  }
  return null;
}
