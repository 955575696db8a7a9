// Projects per_label onto the simplex, by Michelot's method. With the largest entry moved to 0 the
// threshold starts at −1 and only rises, so entries far below, such as forbidden labels, enter no sum.
fn project_simplex() {
  var tops = vec4f(-FORBIDDEN_COST);
  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] = select(vec4f(-FORBIDDEN_COST), per_label[group], is_label(group));
    tops = max(tops, per_label[group]);
  }
  let top = largest_of(tops);
  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] -= top;
  }

  var threshold = -1.0;
  var previous_count = f32(LABELS + 1u);
  loop {
    var totals = vec4f();
    var counts = vec4f();
    for (var group = 0u; group < label_groups(); group++) {
      let above = per_label[group] > vec4f(threshold);
      totals += select(vec4f(), per_label[group], above);
      counts += vec4f(above);
    }
    let count = sum_of(counts);
    if (count >= previous_count) {
      break;
    }
    previous_count = count;
    threshold = (sum_of(totals) - 1.0) / count;
  }

  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] = max(per_label[group] - threshold, vec4f());
  }
}
