struct Nesterov {
  primal_step: f32,
  dual_step: f32,
  largest_step: f32,
}

// The count k is kept twice in `counts`. Each half reads its own and writes the other's, so no invocation
// reads what its dispatch writes, and the host has nothing to send between iterations.
const DUAL_COUNT = 0u;
const PRIMAL_COUNT = 1u;
