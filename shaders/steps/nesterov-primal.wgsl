// Whether slopes are those of the mean v, or of the latest V.
var<private> of_mean: bool;

fn load_chosen(pixel: u32, axis: u32, group: u32) -> vec4f {
  if (of_mean) {
    return load_v(pixel, axis, group);
  }
  return load_latest(pixel, axis, group);
}

// Puts −step · (s + Lᵀ v) in per_label, less a shift that Π_C ignores and cut off before it overflows.
fn descend(site: Site, step: f32) {
  let lowest = find_slopes(site);
  let steepest = FORBIDDEN_COST / max(1.0, step);
  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] = -step * clamp(per_label[group] - lowest, vec4f(), vec4f(steepest));
  }
}

// u = Π_C(x − τ (s + Lᵀ V));  z = Π_C(−T (s + Lᵀ v));  x = u + 2/(k+3) · (z − u);  k += 1.
fn run(pixel: u32) {
  let site = site_of(pixel);
  let count = counts[PRIMAL_COUNT];
  let k = f32(count);
  let long_step = min(nesterov.primal_step * (k + 1.0) * (k + 2.0) / 4.0, nesterov.largest_step);

  // First u, then z. As a loop the projection is compiled once, which matters for many labels.
  for (var stage = 0u; stage < loop_bound(2u); stage++) {
    of_mean = stage == 1u;
    descend(site, select(nesterov.primal_step, long_step, of_mean));
    for (var group = 0u; group < label_groups() && !of_mean; group++) {
      per_label[group] += load_anchor(pixel, group);
    }
    project_simplex();
    for (var group = 0u; group < label_groups() && !of_mean; group++) {
      store_u(pixel, group, per_label[group]);
    }
  }

  for (var group = 0u; group < label_groups(); group++) {
    let shares = load_u(pixel, group);
    per_label[group] = shares + 2.0 / (k + 3.0) * (per_label[group] - shares);
    store_anchor(pixel, group, per_label[group]);
  }
  for (var group = 0u; group < embedded_groups(); group++) {
    store_lead(pixel, group, embed(group));
  }
  if (pixel == 0u) {
    counts[DUAL_COUNT] = count + 1u;
  }
}
