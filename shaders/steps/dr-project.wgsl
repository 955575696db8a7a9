// u = Π_C(ū − τ s);  v = Π_D(q).
fn run(pixel: u32) {
  var lowest_costs = vec4f(FORBIDDEN_COST);
  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] = select(vec4f(FORBIDDEN_COST), load_costs(pixel, group), is_label(group));
    lowest_costs = min(lowest_costs, per_label[group]);
  }
  // The projection ignores a shift, and without the lowest cost large costs do not swamp ū.
  let lowest = smallest_of(lowest_costs);
  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] = load_anchor(pixel, group) - dr.primal_step * min(per_label[group] - lowest, vec4f(dr.steepest));
  }
  project_simplex();
  for (var group = 0u; group < label_groups(); group++) {
    store_u(pixel, group, per_label[group]);
  }
  project_q(pixel);
}
