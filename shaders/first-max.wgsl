// The first label with the largest value in per_label.
fn first_max() -> u32 {
  var best = 0u;
  var top = per_label[0].x;
  for (var group = 0u; group < label_groups(); group++) {
    let scores = per_label[group];
    for (var lane = 0u; lane < 4u; lane++) {
      if (is_label(group)[lane] && scores[lane] > top) {
        best = 4u * group + lane;
        top = scores[lane];
      }
    }
  }
  return best;
}
