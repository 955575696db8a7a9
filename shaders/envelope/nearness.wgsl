// Turns the shares u in per_label into the scores −Σⱼ uⱼ d(j, l).
fn find_nearness() {
  for (var group = 0u; group < label_groups(); group++) {
    embedded[group] = per_label[group];
  }
  for (var group = 0u; group < label_groups(); group++) {
    var total = vec4f();
    for (var label = 0u; label < loop_bound(LABELS); label++) {
      total += embedded[label / 4u][label % 4u] * distances_from(label, group);
    }
    per_label[group] = -total;
  }
}
