// ‖∇u Aᵀ‖.
fn variation(site: Site) -> f32 {
  var squares = vec4f();
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < label_groups(); group++) {
      per_label[group] = gradient_u(site, axis, group);
    }
    for (var group = 0u; group < embedded_groups(); group++) {
      let difference = embed(group);
      squares += difference * difference;
    }
  }
  return sqrt(sum_of(squares));
}
