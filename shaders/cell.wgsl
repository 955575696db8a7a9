// The pixel of the halved grid that covers a position.
fn cell_of(position: vec3u) -> u32 {
  return dot(position / 2u, coarse.strides);
}
