// Colours every `stride`-th row and column of the first slice, in one band.

struct Frame {
  width: u32,
  // The band's part of the picture.
  first_row: u32,
  rows: u32,
  stride: u32,
  // Pixels from one row of the picture to the next.
  pitch: u32,
}

fn item_range() -> vec2u {
  return vec2u(0u, frame.width * frame.rows);
}

fn blended(pixel: u32) -> u32 {
  var color = vec4f();
  for (var group = 0u; group < label_groups(); group++) {
    let four = palette[group];
    let colors = mat4x4f(unpack4x8unorm(four.x), unpack4x8unorm(four.y), unpack4x8unorm(four.z), unpack4x8unorm(four.w));
    color += colors * load_u(pixel, group);
  }
  return pack4x8unorm(color);
}

fn run(item: u32) {
  let row = item / frame.width;
  let column = item - row * frame.width;
  let pixel = ((frame.first_row + row) * problem.lengths[AXES - 1u] + column) * frame.stride;
  if (BLEND) {
    picture[row * frame.pitch + column] = blended(pixel);
  } else {
    let label = nearest_label(pixel);
    picture[row * frame.pitch + column] = palette[label / 4u][label % 4u];
  }
}
