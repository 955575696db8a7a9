// Computes s + Lᵀ v at a pixel, and returns its smallest entry. Padding has the forbidden cost.
fn find_slopes(site: Site, slopes: ptr<function, PerLabel>) -> f32 {
  var flux: Embedded;
  for (var group = 0u; group < EMBEDDED_GROUPS; group++) {
    flux[group] = divergence(site, group);
  }
  var lowest = vec4f(FORBIDDEN_COST);
  for (var group = 0u; group < LABEL_GROUPS; group++) {
    let slope = load_costs(site.pixel, group) - embed_transposed(&flux, group);
    (*slopes)[group] = select(vec4f(FORBIDDEN_COST), slope, is_label(group));
    lowest = min(lowest, (*slopes)[group]);
  }
  return smallest_of(lowest);
}
