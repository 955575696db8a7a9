// V = Π_D(σ ∇(A x));  v += 2/(k+2) · (V − v).
fn run(pixel: u32) {
  let site = site_of(pixel);
  let count = counts[DUAL_COUNT];
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < embedded_groups(); group++) {
      dual[dual_at(axis, group)] = nesterov.dual_step * gradient_lead(site, axis, group);
    }
  }
  project_dual(pixel, nesterov.dual_step);
  let fresh = 2.0 / (f32(count) + 2.0);
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < embedded_groups(); group++) {
      let latest = dual[dual_at(axis, group)];
      let old = load_v(pixel, axis, group);
      store_latest(pixel, axis, group, latest);
      store_v(pixel, axis, group, select(old + fresh * (latest - old), latest, count == 0u));
    }
  }
  if (pixel == 0u) {
    counts[PRIMAL_COUNT] = count;
  }
}
