// Π_D for the Euclidean relaxation.
fn project_dual(pixel: u32, dual_step: f32) {
  var squares = vec4f();
  for (var at = 0u; at < AXES * embedded_groups(); at++) {
    squares += dual[at] * dual[at];
  }
  let scale = ball_scale(sum_of(squares), radius_at(pixel));
  for (var at = 0u; at < AXES * embedded_groups(); at++) {
    dual[at] *= scale;
  }
}
