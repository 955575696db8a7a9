// The forward difference of a field along an axis. At the last index it takes the pixel from itself.
fn gradient_FIELD(site: Site, axis: u32, group: u32) -> vec4f {
  let next = site.pixel + select(0u, problem.strides[axis], has_next(site, axis));
  return load_FIELD(next, group) - load_FIELD(site.pixel, group);
}
