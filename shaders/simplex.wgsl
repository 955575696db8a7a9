// Projects onto the simplex in place, by Michelot's method. With the largest entry moved to 0 the
// threshold starts at −1 and only rises, so entries far below, such as forbidden labels, enter no sum.
fn project_simplex(y: ptr<function, PerLabel>) {
  var tops = vec4f(-FORBIDDEN_COST);
  for (var group = 0u; group < LABEL_GROUPS; group++) {
    (*y)[group] = select(vec4f(-FORBIDDEN_COST), (*y)[group], is_label(group));
    tops = max(tops, (*y)[group]);
  }
  let top = largest_of(tops);
  for (var group = 0u; group < LABEL_GROUPS; group++) {
    (*y)[group] -= top;
  }

  var threshold = -1.0;
  var previous_count = f32(LABELS + 1u);
  loop {
    var totals = vec4f();
    var counts = vec4f();
    for (var group = 0u; group < LABEL_GROUPS; group++) {
      let above = (*y)[group] > vec4f(threshold);
      totals += select(vec4f(), (*y)[group], above);
      counts += vec4f(above);
    }
    let count = sum_of(counts);
    if (count >= previous_count) {
      break;
    }
    previous_count = count;
    threshold = (sum_of(totals) - 1.0) / count;
  }

  for (var group = 0u; group < LABEL_GROUPS; group++) {
    (*y)[group] = max((*y)[group] - threshold, vec4f());
  }
}
