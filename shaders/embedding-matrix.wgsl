// Any A, stored as 4 × 4 blocks that are padded with zeros.

fn block_at(embedded_group: u32, label_group: u32) -> mat4x4f {
  return blocks[embedded_group * LABEL_GROUPS + label_group];
}

// One group of A · per_label.
fn embed(group: u32) -> vec4f {
  var total = vec4f();
  for (var column = 0u; column < label_groups(); column++) {
    total += block_at(group, column) * per_label[column];
  }
  return total;
}

// One group of Aᵀ · embedded.
fn embed_transposed(group: u32) -> vec4f {
  var total = vec4f();
  for (var row = 0u; row < embedded_groups(); row++) {
    total += embedded[row] * block_at(row, group);
  }
  return total;
}
