fn item_count() -> u32 {
  return problem.pixels;
}
