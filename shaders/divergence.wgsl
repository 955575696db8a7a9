// The divergence of a field, the negative adjoint of the gradient. Entries at the last index of their axis do not count.
fn divergence(site: Site, group: u32) -> vec4f {
  var total = vec4f();
  for (var axis = 0u; axis < AXES; axis++) {
    let has_previous = site.position[axis] > 0u;
    let previous = site.pixel - select(0u, problem.strides[axis], has_previous);
    let outflow = select(vec4f(), load_FIELD(site.pixel, axis, group), has_next(site, axis));
    let inflow = select(vec4f(), load_FIELD(previous, axis, group), has_previous);
    total += outflow - inflow;
  }
  return total;
}
