fn shares_at(pixel: u32) -> PerLabel {
  var shares: PerLabel;
  for (var group = 0u; group < LABEL_GROUPS; group++) {
    shares[group] = load_u(pixel, group);
  }
  return shares;
}

fn largest_share(pixel: u32) -> u32 {
  var shares = shares_at(pixel);
  return first_max(&shares);
}

// The first label whose point is nearest to A u.
fn nearest_label(pixel: u32) -> u32 {
  var shares = shares_at(pixel);
  var nearness: PerLabel;
  find_nearness(&shares, &nearness);
  return first_max(&nearness);
}
