// v = Π_D(q), for the ball and many labels. It reads q twice instead of holding it.
fn project_q(pixel: u32) {
  var squares = vec4f();
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < embedded_groups(); group++) {
      let q = load_q(pixel, axis, group);
      squares += q * q;
    }
  }
  let scale = ball_scale(sum_of(squares), radius_at(pixel));
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < embedded_groups(); group++) {
      store_v(pixel, axis, group, scale * load_q(pixel, axis, group));
    }
  }
}
