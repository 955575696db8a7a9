// u becomes the first cheapest label.
fn run(pixel: u32) {
  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] = -load_costs(pixel, group);
  }
  let cheapest = first_max();
  for (var group = 0u; group < label_groups(); group++) {
    store_u(pixel, group, vec4f(labels_in(group) == vec4u(cheapest)));
  }
}
