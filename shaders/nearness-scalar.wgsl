// Turns the shares u in per_label into scores, which are largest for the point nearest to A u.
fn find_nearness() {
  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] *= sign(problem.scalar);
  }
}
