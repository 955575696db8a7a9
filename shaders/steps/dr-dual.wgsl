// v = Π_D(q).
fn project_q(pixel: u32) {
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < embedded_groups(); group++) {
      dual[dual_at(axis, group)] = load_q(pixel, axis, group);
    }
  }
  project_dual(pixel, dr.dual_step);
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < embedded_groups(); group++) {
      store_v(pixel, axis, group, dual[dual_at(axis, group)]);
    }
  }
}
