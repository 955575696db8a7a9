fn run(pixel: u32) {
  if (NEAREST) {
    labels[pixel] = nearest_label(pixel);
  } else {
    labels[pixel] = largest_share(pixel);
  }
}
