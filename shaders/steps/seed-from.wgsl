// A pixel takes its cell's u. Along each axis v is interpolated, and doubled as λ is.
fn run(pixel: u32) {
  let site = site_of(pixel);
  let cell = cell_of(site.position);
  if (!owns(coarse_band, cell)) {
    return;
  }
  for (var group = 0u; group < label_groups(); group++) {
    store_u(pixel, group, load_coarse_u(cell, group));
  }
  for (var axis = 0u; axis < AXES; axis++) {
    let index = site.position[axis];
    let other = cell - select(0u, coarse.strides[axis], index > 0u && index % 2u == 0u);
    for (var group = 0u; group < embedded_groups(); group++) {
      let sum = load_coarse_v(cell, axis, group) + select(vec4f(), load_coarse_v(other, axis, group), index > 0u);
      store_v(pixel, axis, group, select(vec4f(), sum, has_next(site, axis)));
    }
  }
}
