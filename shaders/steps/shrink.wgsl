// The factor that makes a pixel's v feasible. It is below 1 after λ or g has been lowered.
fn run(pixel: u32) {
  var squares = vec4f();
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < embedded_groups(); group++) {
      let y = load_v(pixel, axis, group);
      squares += y * y;
    }
  }
  store_shrink(pixel, 0u, vec4f(ball_scale(sum_of(squares), radius_at(pixel))));
}
