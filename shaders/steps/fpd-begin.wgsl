// ū = u.
fn run(pixel: u32) {
  var shares: PerLabel;
  for (var group = 0u; group < LABEL_GROUPS; group++) {
    shares[group] = load_u(pixel, group);
  }
  for (var group = 0u; group < EMBEDDED_GROUPS; group++) {
    store_extrapolated(pixel, group, embed(&shares, group));
  }
}
