// u becomes the first cheapest label.
fn run(pixel: u32) {
  var savings: PerLabel;
  for (var group = 0u; group < LABEL_GROUPS; group++) {
    savings[group] = -load_costs(pixel, group);
  }
  let cheapest = first_max(&savings);
  for (var group = 0u; group < LABEL_GROUPS; group++) {
    store_u(pixel, group, vec4f(labels_in(group) == vec4u(cheapest)));
  }
}
