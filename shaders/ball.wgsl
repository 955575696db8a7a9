// One pixel's dual variable: the groups of its first axis, then those of the next.
var<private> dual: array<vec4f, AXES * EMBEDDED_GROUPS>;

// Projects `dual` onto the ball of that radius, which may be 0.
fn project_ball(radius: f32) {
  var squares = vec4f();
  for (var at = 0u; at < AXES * embedded_groups(); at++) {
    squares += dual[at] * dual[at];
  }
  let norm = sqrt(sum_of(squares));
  let scale = select(1.0, radius / max(norm, 1e-30), norm >= radius);
  for (var at = 0u; at < AXES * embedded_groups(); at++) {
    dual[at] *= scale;
  }
}
