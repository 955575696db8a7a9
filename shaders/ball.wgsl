// The factor that projects a vector of that squared length onto the ball. The radius may be 0.
fn ball_scale(squared_length: f32, radius: f32) -> f32 {
  let norm = sqrt(squared_length);
  return select(1.0, radius / max(norm, 1e-30), norm >= radius);
}
