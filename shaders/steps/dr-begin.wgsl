// ū = u − τ Lᵀ v;  q = v + σ L u.
fn run(pixel: u32) {
  let site = site_of(pixel);
  for (var group = 0u; group < embedded_groups(); group++) {
    embedded[group] = divergence(site, group);
  }
  for (var group = 0u; group < label_groups(); group++) {
    store_anchor(pixel, group, load_u(pixel, group) + dr.primal_step * embed_transposed(group));
  }
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < label_groups(); group++) {
      per_label[group] = gradient_u(site, axis, group);
    }
    for (var group = 0u; group < embedded_groups(); group++) {
      store_q(pixel, axis, group, load_v(pixel, axis, group) + dr.dual_step * embed(group));
    }
  }
}
