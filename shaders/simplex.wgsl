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
  var rise = 0.0;
  var previous_count = f32(LABELS + 1u);
  loop {
    var totals = vec4f();
    var counts = vec4f();
    for (var group = 0u; group < label_groups(); group++) {
      let shares = max((simplex_entries(group) - top) - threshold, vec4f());
      totals += shares;
      counts += sign(shares);
    }
    let count = sum_of(counts);
    rise = (sum_of(totals) - 1.0) / count;
    if (count >= previous_count) {
      break;
    }
    previous_count = count;
    threshold += rise;
  }

  // The last rise is below the threshold's precision, but counts once for each share, so it is taken apart.
  for (var group = 0u; group < label_groups(); group++) {
    let shares = max((simplex_entries(group) - top) - threshold, vec4f());
    per_label[group] = max(shares - rise * sign(shares), vec4f());
  }
}
