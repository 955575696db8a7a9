// The first label with the largest score.
fn first_max(scores: ptr<function, PerLabel>) -> u32 {
  var best = 0u;
  var top = (*scores)[0].x;
  for (var label = 1u; label < LABELS; label++) {
    let score = (*scores)[label / 4u][label % 4u];
    if (score > top) {
      best = label;
      top = score;
    }
  }
  return best;
}
