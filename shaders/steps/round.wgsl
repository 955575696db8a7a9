fn run(pixel: u32) {
  if (NEAREST) {
    store_labels(pixel, 0u, vec4f(f32(nearest_label(pixel))));
  } else {
    store_labels(pixel, 0u, vec4f(f32(largest_share(pixel))));
  }
}
