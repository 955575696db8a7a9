struct Fpd {
  primal_step: f32,
  dual_step: f32,
  // ρ − 1.
  overshoot: f32,
  // Slopes are cut off here, so that τ times a forbidden cost does not overflow.
  steepest: f32,
}

// old + ρ (projected − old), in a form that gives exactly `projected` for ρ = 1.
fn over_relax(old: vec4f, projected: vec4f) -> vec4f {
  return projected + fpd.overshoot * (projected - old);
}
