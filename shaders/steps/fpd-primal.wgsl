// ũ = Π_C(u − τ (s + Lᵀ v));  ū = 2ũ − u;  u += ρ (ũ − u).  It stores A ū, which is all that the dual half needs.
fn run(pixel: u32) {
  var old: array<vec4f, LABEL_GROUPS>;
  // The projection ignores a shift, and without the lowest slope large costs do not swamp u.
  let lowest = find_slopes(site_of(pixel));
  for (var group = 0u; group < label_groups(); group++) {
    old[group] = load_u(pixel, group);
    per_label[group] = old[group] - fpd.primal_step * min(per_label[group] - lowest, vec4f(fpd.steepest));
  }
  project_simplex();
  for (var group = 0u; group < label_groups(); group++) {
    store_u(pixel, group, over_relax(old[group], per_label[group]));
    per_label[group] = 2.0 * per_label[group] - old[group];
  }
  for (var group = 0u; group < embedded_groups(); group++) {
    store_extrapolated(pixel, group, embed(group));
  }
}
