fn load_shares(pixel: u32) {
  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] = load_u(pixel, group);
  }
}

fn largest_share(pixel: u32) -> u32 {
  load_shares(pixel);
  return first_max();
}

// The allowed label whose point is nearest to A u. Of two as near, the one with the larger share, then the first.
fn nearest_label(pixel: u32) -> u32 {
  load_shares(pixel);
  find_nearness();
  var best = LABELS;
  var best_score = 0.0;
  var best_share = 0.0;
  for (var group = 0u; group < label_groups(); group++) {
    let scores = per_label[group];
    let shares = load_u(pixel, group);
    let allowed = is_label(group) & (load_costs(pixel, group) < vec4f(FORBIDDEN_COST));
    for (var lane = 0u; lane < 4u; lane++) {
      let better = scores[lane] > best_score || (scores[lane] == best_score && shares[lane] > best_share);
      if (allowed[lane] && (better || best == LABELS)) {
        best = 4u * group + lane;
        best_score = scores[lane];
        best_share = shares[lane];
      }
    }
  }
  return best;
}
