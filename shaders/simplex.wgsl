fn simplex_entries(group: u32) -> vec4f {
  return select(vec4f(-FORBIDDEN_COST), per_label[group], is_label(group));
}

// Projects per_label onto the simplex, by Michelot's method. With the largest entry moved to 0 the
// threshold starts at −1 and only rises, so entries far below, such as forbidden labels, enter no sum.
fn project_simplex() {
  var tops = vec4f(-FORBIDDEN_COST);
  for (var group = 0u; group < label_groups(); group++) {
    tops = max(tops, simplex_entries(group));
  }
  let top = largest_of(tops);

  var threshold = -1.0;
  var total = 1.0;
  var previous_count = f32(LABELS + 1u);
  loop {
    var totals = vec4f();
    var counts = vec4f();
    for (var group = 0u; group < label_groups(); group++) {
      let shares = max((simplex_entries(group) - top) - threshold, vec4f());
      totals += shares;
      counts += sign(shares);
    }
    total = sum_of(totals);
    let count = sum_of(counts);
    if (count >= previous_count) {
      break;
    }
    previous_count = count;
    threshold += (total - 1.0) / count;
  }

  // The threshold's rounding error counts once for each share, which adds up for many labels.
  let correction = 1.0 / total;
  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] = correction * max((simplex_entries(group) - top) - threshold, vec4f());
  }
}
