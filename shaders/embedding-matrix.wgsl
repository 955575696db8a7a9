// Any A, stored as 4 × 4 blocks that are padded with zeros.

fn block_at(embedded_group: u32, label_group: u32) -> mat4x4f {
  return blocks[embedded_group * LABEL_GROUPS + label_group];
}

// One group of A x.
fn embed(x: ptr<function, PerLabel>, group: u32) -> vec4f {
  var total = vec4f();
  for (var column = 0u; column < LABEL_GROUPS; column++) {
    total += block_at(group, column) * (*x)[column];
  }
  return total;
}

// One group of Aᵀ y.
fn embed_transposed(y: ptr<function, Embedded>, group: u32) -> vec4f {
  var total = vec4f();
  for (var row = 0u; row < EMBEDDED_GROUPS; row++) {
    total += (*y)[row] * block_at(row, group);
  }
  return total;
}

// For each label, a score that is largest where its point is nearest to A u.
fn find_nearness(shares: ptr<function, PerLabel>, nearness: ptr<function, PerLabel>) {
  var point: Embedded;
  for (var row = 0u; row < EMBEDDED_GROUPS; row++) {
    point[row] = embed(shares, row);
  }
  for (var group = 0u; group < LABEL_GROUPS; group++) {
    var squares = vec4f();
    for (var row = 0u; row < EMBEDDED_GROUPS; row++) {
      let to = block_at(row, group) - mat4x4f(point[row], point[row], point[row], point[row]);
      squares += vec4f(dot(to[0], to[0]), dot(to[1], to[1]), dot(to[2], to[2]), dot(to[3], to[3]));
    }
    (*nearness)[group] = -squares;
  }
}
