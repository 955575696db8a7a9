// Gives each of two neighbouring bands the other's nearest layer of a field.

fn layer() -> u32 {
  return upper_band.first - upper_band.origin;
}

fn item_range() -> vec2u {
  return vec2u(0u, PLANES * layer());
}

fn run(item: u32) {
  let plane = item / layer();
  let along = item - plane * layer();
  let in_lower = plane * lower_band.span + (upper_band.origin - lower_band.origin) + along;
  let in_upper = plane * upper_band.span + along;
  upper[in_upper] = lower[in_lower];
  lower[in_lower + layer()] = upper[in_upper + layer()];
}
