// ū += ρ (u′ − u);  q += ρ (σ L u′ + v − q).  Outside the span of A's rows, u′ is 2u − ū.
fn run(pixel: u32) {
  let site = site_of(pixel);
  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] = 2.0 * load_u(pixel, group) - load_anchor(pixel, group);
  }
  for (var group = 0u; group < embedded_groups(); group++) {
    let change = load_solution(pixel, group) - per_row_length(embed(group), group);
    embedded[group] = per_row_length(change, group);
  }
  for (var group = 0u; group < label_groups(); group++) {
    let anchor = load_anchor(pixel, group);
    let shift = (load_u(pixel, group) - anchor) + embed_transposed(group);
    store_anchor(pixel, group, anchor + dr.over_relaxation * shift);
  }
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < embedded_groups(); group++) {
      let q = load_q(pixel, axis, group);
      let ascent = dr.dual_step * dr.row_lengths[group] * gradient_solution(site, axis, group);
      store_q(pixel, axis, group, q + dr.over_relaxation * (ascent + (load_v(pixel, axis, group) - q)));
    }
  }
}
