fn load_shares(pixel: u32) {
  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] = load_u(pixel, group);
  }
}

fn largest_share(pixel: u32) -> u32 {
  load_shares(pixel);
  return first_max();
}

// The first label whose point is nearest to A u.
fn nearest_label(pixel: u32) -> u32 {
  load_shares(pixel);
  find_nearness();
  return first_max();
}
