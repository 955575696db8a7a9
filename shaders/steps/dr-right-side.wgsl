fn load_reflected_dual(pixel: u32, axis: u32, group: u32) -> vec4f {
  return 2.0 * load_v(pixel, axis, group) - load_q(pixel, axis, group);
}

// The coordinates of 2u − ū + τ Lᵀ(q − 2v).
fn run(pixel: u32) {
  let site = site_of(pixel);
  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] = 2.0 * load_u(pixel, group) - load_anchor(pixel, group);
  }
  for (var group = 0u; group < embedded_groups(); group++) {
    let push = dr.primal_step * dr.row_lengths[group] * divergence(site, group);
    store_right_side(pixel, group, per_row_length(embed(group), group) + push);
  }
}
