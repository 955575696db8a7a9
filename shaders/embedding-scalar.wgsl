// A = c·I, as for Potts.

// One group of A · per_label.
fn embed(group: u32) -> vec4f {
  return problem.scalar * per_label[group];
}

// One group of Aᵀ · embedded.
fn embed_transposed(group: u32) -> vec4f {
  return problem.scalar * embedded[group];
}
