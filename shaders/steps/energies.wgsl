// One pixel's terms of the primal energy, the dual energy and their magnitude.

// ‖∇u Aᵀ‖.
fn variation(site: Site) -> f32 {
  var squares = vec4f();
  var differences: PerLabel;
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < LABEL_GROUPS; group++) {
      differences[group] = gradient_u(site, axis, group);
    }
    for (var group = 0u; group < EMBEDDED_GROUPS; group++) {
      let embedded = embed(&differences, group);
      squares += embedded * embedded;
    }
  }
  return sqrt(sum_of(squares));
}

fn run(pixel: u32) {
  let site = site_of(pixel);
  var products = vec4f();
  for (var group = 0u; group < LABEL_GROUPS; group++) {
    products += load_costs(pixel, group) * load_u(pixel, group);
  }
  let data = sum_of(products);
  let boundary = radius_at(pixel) * variation(site);
  var slopes: PerLabel;
  let dual = find_slopes(site, &slopes);
  store_terms(pixel, 0u, vec4f(data + boundary, dual, abs(data) + boundary + abs(dual), 0.0));
}
