struct Envelope {
  // 0 asks for a cold projection.
  sweeps: u32,
  // A cold projection has settled when no increment moves by this much times the radius.
  tolerance: f32,
  has_twins: u32,
  first_twins: array<vec4u, LABEL_GROUPS>,
  // Row by row, each padded with zeros.
  distances: array<vec4f, LABELS * LABEL_GROUPS>,
}

fn distances_from(label: u32, group: u32) -> vec4f {
  return envelope.distances[label * LABEL_GROUPS + group];
}
