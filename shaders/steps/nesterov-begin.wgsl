// x = u;  k = 0.
fn run(pixel: u32) {
  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] = load_u(pixel, group);
    store_anchor(pixel, group, per_label[group]);
  }
  for (var group = 0u; group < embedded_groups(); group++) {
    store_lead(pixel, group, embed(group));
  }
  if (pixel == 0u) {
    counts[DUAL_COUNT] = 0u;
  }
}
