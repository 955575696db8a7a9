// ṽ = Π_D(v + σ ∇(A ū));  v += ρ (ṽ − v).
fn run(pixel: u32) {
  let site = site_of(pixel);
  var old: array<vec4f, AXES * EMBEDDED_GROUPS>;
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < embedded_groups(); group++) {
      let at = axis * EMBEDDED_GROUPS + group;
      old[at] = load_v(pixel, axis, group);
      dual[at] = old[at] + fpd.dual_step * gradient_extrapolated(site, axis, group);
    }
  }
  project_ball(radius_at(pixel));
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < embedded_groups(); group++) {
      let at = axis * EMBEDDED_GROUPS + group;
      store_v(pixel, axis, group, over_relax(old[at], dual[at]));
    }
  }
}
