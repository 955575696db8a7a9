// Moves CHANNELS planes, from `first_channel` on, between a field in bands and the first page of whole lines.
fn run(pixel: u32) {
  let count = min(CHANNELS, ALL_CHANNELS - first_channel);
  for (var channel = 0u; channel < count; channel++) {
    let in_band = (first_channel + channel) * band.span + (pixel - band.origin);
    let in_lines = channel * problem.pixels + pixel;
    if (GATHER) {
      lines_planes[in_lines] = banded_planes[in_band];
    } else {
      banded_planes[in_band] = lines_planes[in_lines];
    }
  }
  // A channel that is left over from the last turn would otherwise be solved again and again.
  for (var channel = count; GATHER && channel < CHANNELS; channel++) {
    lines_planes[channel * problem.pixels + pixel] = 0.0;
  }
}
