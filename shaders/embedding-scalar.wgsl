// A = c·I, as for Potts.

// One group of A x.
fn embed(x: ptr<function, PerLabel>, group: u32) -> vec4f {
  return problem.scalar * (*x)[group];
}

// One group of Aᵀ y.
fn embed_transposed(y: ptr<function, Embedded>, group: u32) -> vec4f {
  return problem.scalar * (*y)[group];
}

// For each label, a score that is largest where its point is nearest to A u.
fn find_nearness(shares: ptr<function, PerLabel>, nearness: ptr<function, PerLabel>) {
  for (var group = 0u; group < LABEL_GROUPS; group++) {
    (*nearness)[group] = sign(problem.scalar) * (*shares)[group];
  }
}
