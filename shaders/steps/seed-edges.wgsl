// Clears v at the last index of each axis. The gradient is 0 there, so it stays cleared.
fn run(pixel: u32) {
  let site = site_of(pixel);
  for (var axis = 0u; axis < AXES; axis++) {
    if (!has_next(site, axis)) {
      for (var group = 0u; group < embedded_groups(); group++) {
        store_v(pixel, axis, group, vec4f());
      }
    }
  }
}
