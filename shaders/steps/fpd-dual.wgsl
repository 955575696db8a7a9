struct Ascent {
  old: vec4f,
  moved: vec4f,
}

fn ascend(site: Site, axis: u32, group: u32) -> Ascent {
  let old = load_v(site.pixel, axis, group);
  return Ascent(old, old + fpd.dual_step * gradient_extrapolated(site, axis, group));
}

// ṽ = Π_D(v + σ ∇(A ū));  v += ρ (ṽ − v).
fn run(pixel: u32) {
  let site = site_of(pixel);
  var held: array<Ascent, select(1u, AXES * EMBEDDED_GROUPS, FEW_LABELS)>;
  var squares = vec4f();
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < embedded_groups(); group++) {
      let ascent = ascend(site, axis, group);
      squares += ascent.moved * ascent.moved;
      if (FEW_LABELS) {
        held[axis * EMBEDDED_GROUPS + group] = ascent;
      }
    }
  }
  let scale = ball_scale(sum_of(squares), radius_at(pixel));
  for (var axis = 0u; axis < AXES; axis++) {
    for (var group = 0u; group < embedded_groups(); group++) {
      var ascent: Ascent;
      if (FEW_LABELS) {
        ascent = held[axis * EMBEDDED_GROUPS + group];
      } else {
        ascent = ascend(site, axis, group);
      }
      store_v(pixel, axis, group, over_relax(ascent.old, scale * ascent.moved));
    }
  }
}
