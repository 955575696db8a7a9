// A = c·I, as for Potts.

// One group of A · per_label.
fn embed(group: u32) -> vec4f {
  return problem.scalar * per_label[group];
}

// One group of Aᵀ · embedded.
fn embed_transposed(group: u32) -> vec4f {
  return problem.scalar * embedded[group];
}

// Turns the shares u in per_label into scores, which are largest for the point nearest to A u.
fn find_nearness() {
  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] *= sign(problem.scalar);
  }
}
