// ū = u.
fn run(pixel: u32) {
  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] = load_u(pixel, group);
  }
  for (var group = 0u; group < embedded_groups(); group++) {
    store_extrapolated(pixel, group, embed(group));
  }
}
