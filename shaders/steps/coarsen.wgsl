// The first pixel of each cell takes the mean of the cell's costs and weights.

const CORNERS = 1u << AXES;

var<private> totals: array<vec4f, LABEL_GROUPS>;

fn add_costs(pixel: u32) {
  var lowest = vec4f(FORBIDDEN_COST);
  for (var group = 0u; group < label_groups(); group++) {
    per_label[group] = select(vec4f(FORBIDDEN_COST), load_costs(pixel, group), is_label(group));
    lowest = min(lowest, per_label[group]);
  }
  let ceiling = vec4f(smallest_of(lowest) + cost_range);
  for (var group = 0u; group < label_groups(); group++) {
    totals[group] += min(per_label[group], ceiling) / f32(CORNERS);
  }
}

fn run(pixel: u32) {
  let position = site_of(pixel).position;
  let cell = cell_of(position);
  if (any(position % 2u != vec3u()) || !owns(coarse_band, cell)) {
    return;
  }
  var weight = 0.0;
  for (var corner = 0u; corner < CORNERS + problem.zero; corner++) {
    let offset = (vec3u(corner) >> vec3u(0u, 1u, 2u)) & vec3u(1u);
    if (all(position + offset < max(problem.lengths, vec3u(1u)))) {
      let member = pixel + dot(offset, problem.strides);
      add_costs(member);
      weight += weight_at(member) / f32(CORNERS);
    }
  }
  for (var group = 0u; group < label_groups(); group++) {
    store_coarse_costs(cell, group, totals[group]);
  }
  store_coarse_weight(cell, weight);
}
