// One pixel's terms of the primal energy, the dual energy and their magnitude.

// Only a feasible v gives a true lower bound.
fn load_feasible_v(pixel: u32, axis: u32, group: u32) -> vec4f {
  return load_shrink(pixel, 0u).x * load_v(pixel, axis, group);
}

fn run(pixel: u32) {
  let site = site_of(pixel);
  var products = vec4f();
  for (var group = 0u; group < label_groups(); group++) {
    products += load_costs(pixel, group) * load_u(pixel, group);
  }
  let data = sum_of(products);
  let boundary = radius_at(pixel) * variation(site);
  let dual = find_slopes(site);
  store_terms(pixel, 0u, vec4f(data + boundary, dual, abs(data) + boundary + abs(dual), 0.0));
}
