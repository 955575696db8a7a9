// The cost of the flows, once they are corrected to carry ∇u exactly.
var<private> flow_cost: f32;

fn route_pair(pixel: u32, pair: Pair) {
  transfer(pair, load_flow(pixel, pair));
}

fn price_pair(pixel: u32, pair: Pair) {
  flow_cost += distance_of(pair) * length(load_flow(pixel, pair) + difference_of(pair) / f32(LABELS));
}

// The least cost of sending every point through one label.
fn best_star() -> f32 {
  for (var group = 0u; group < label_groups(); group++) {
    var squares = vec4f();
    for (var axis = 0u; axis < AXES; axis++) {
      let lanes = get_points(axis, group);
      squares += lanes * lanes;
    }
    per_label[group] = sqrt(squares);
  }
  var best = FORBIDDEN_COST;
  for (var hub = 0u; hub < loop_bound(LABELS); hub++) {
    var total = vec4f();
    for (var group = 0u; group < label_groups(); group++) {
      total += distances_from(hub, group) * per_label[group];
    }
    best = min(best, sum_of(total));
  }
  return best;
}

// An upper bound on Ψ(∇u), as src/model/envelope.ts defines it.
fn variation(site: Site) -> f32 {
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < label_groups(); group++) {
      set_points(axis, group, gradient_u(site, axis, group));
    }
  }
  let star = best_star();
  if (star == 0.0) {
    return 0.0;
  }
  each_route_pair(site.pixel);
  each_price_pair(site.pixel);
  // Flows that have overflowed lose this comparison.
  return select(star, flow_cost, flow_cost < star);
}
