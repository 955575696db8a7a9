// ũ = Π_C(u − τ (s + Lᵀ v));  ū = 2ũ − u;  u += ρ (ũ − u).  It stores A ū, which is all that the dual half needs.
fn run(pixel: u32) {
  var old: PerLabel;
  var y: PerLabel;
  // The projection ignores a shift, and without the lowest slope large costs do not swamp u.
  let lowest = find_slopes(site_of(pixel), &y);
  for (var group = 0u; group < LABEL_GROUPS; group++) {
    old[group] = load_u(pixel, group);
    y[group] = old[group] - fpd.primal_step * min(y[group] - lowest, vec4f(fpd.steepest));
  }
  project_simplex(&y);
  for (var group = 0u; group < LABEL_GROUPS; group++) {
    store_u(pixel, group, over_relax(old[group], y[group]));
    y[group] = 2.0 * y[group] - old[group];
  }
  for (var group = 0u; group < EMBEDDED_GROUPS; group++) {
    store_extrapolated(pixel, group, embed(&y, group));
  }
}
