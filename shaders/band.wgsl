// A run of pixels whose values lie in one buffer of each field. Pixels keep their numbers in the whole grid.
struct Band {
  // It computes the pixels from `first` up to `end`.
  first: u32,
  end: u32,
  // With copies of its neighbours' nearest layers, it holds `span` pixels from `origin`.
  origin: u32,
  span: u32,
}

fn owns(own: Band, pixel: u32) -> bool {
  return pixel >= own.first && pixel < own.end;
}
