// Puts a pixel's s + Lᵀ v in per_label, and returns its smallest entry.
fn find_slopes(site: Site) -> f32 {
  for (var group = 0u; group < embedded_groups(); group++) {
    embedded[group] = divergence(site, group);
  }
  var lowest = vec4f(FORBIDDEN_COST);
  for (var group = 0u; group < label_groups(); group++) {
    let slope = load_costs(site.pixel, group) - embed_transposed(group);
    per_label[group] = slope;
    lowest = min(lowest, select(vec4f(FORBIDDEN_COST), slope, is_label(group)));
  }
  return smallest_of(lowest);
}
