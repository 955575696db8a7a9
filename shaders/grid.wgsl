// What every kernel starts with. Labels and embedded coordinates go four at a time, in groups.

const LABEL_GROUPS = (LABELS + 3u) / 4u;
const EMBEDDED_GROUPS = (DIMENSIONS + 3u) / 4u;

// The operators work in place on one pixel's L values and its K values. Lanes past the last are padding.
// They are not passed by pointer, because translation to GLSL copies the whole array at every call.
var<private> per_label: array<vec4f, LABEL_GROUPS>;
var<private> embedded: array<vec4f, EMBEDDED_GROUPS>;

struct Problem {
  // By axis, slowest first.
  lengths: vec3u,
  pixels: u32,
  strides: vec3u,
  lambda: f32,
  // c, when A = c·I.
  scalar: f32,
  zero: u32,
}

// A few labels fit in registers. For more, unrolled loops and each use of a long array are slow to compile, so
// kernels hide their loop counts, and read a value again from the cache instead of holding it.
const FEW_LABELS = LABELS <= MOST_HELD_LABELS;

fn loop_bound(count: u32) -> u32 {
  if (FEW_LABELS) {
    return count;
  }
  return count + problem.zero;
}

fn label_groups() -> u32 {
  return loop_bound(LABEL_GROUPS);
}

fn embedded_groups() -> u32 {
  return loop_bound(EMBEDDED_GROUPS);
}

struct Site {
  pixel: u32,
  position: vec3u,
}

fn site_of(pixel: u32) -> Site {
  let outer = pixel / problem.strides.x;
  let inner = pixel - outer * problem.strides.x;
  if (AXES == 2u) {
    return Site(pixel, vec3u(outer, inner, 0u));
  }
  let row = inner / problem.strides.y;
  return Site(pixel, vec3u(outer, row, inner - row * problem.strides.y));
}

fn has_next(site: Site, axis: u32) -> bool {
  return site.position[axis] + 1u < problem.lengths[axis];
}

fn labels_in(group: u32) -> vec4u {
  return 4u * group + vec4u(0u, 1u, 2u, 3u);
}

fn is_label(group: u32) -> vec4<bool> {
  return labels_in(group) < vec4u(LABELS);
}

fn sum_of(lanes: vec4f) -> f32 {
  return (lanes.x + lanes.y) + (lanes.z + lanes.w);
}

fn largest_of(lanes: vec4f) -> f32 {
  return max(max(lanes.x, lanes.y), max(lanes.z, lanes.w));
}

fn smallest_of(lanes: vec4f) -> f32 {
  return min(min(lanes.x, lanes.y), min(lanes.z, lanes.w));
}
