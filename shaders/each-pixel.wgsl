fn item_range() -> vec2u {
  return vec2u(band.first, band.end);
}
