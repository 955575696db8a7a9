// The factor that makes a pixel's v feasible. A few sweeps of Dykstra's method leave it a little below 1.

var<private> radius: f32;
var<private> scale: f32;

fn shrink_pair(pixel: u32, pair: Pair) {
  let apart = difference_of(pair);
  let square = dot(apart, apart);
  if (square > 0.0) {
    scale = min(scale, ball_scale(square, radius * distance_of(pair)));
  }
}

fn run(pixel: u32) {
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < label_groups(); group++) {
      set_points(axis, group, load_v(pixel, axis, group));
    }
  }
  radius = radius_at(pixel);
  scale = 1.0;
  each_shrink_pair(pixel);
  store_shrink(pixel, 0u, vec4f(scale));
}
