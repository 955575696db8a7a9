// Discrete Fourier transforms of the first 2, 3, 4 or 5 terms, in place.

var<private> terms: array<vec4f, 5>;

fn butterfly_2() {
  let difference = terms[0] - terms[1];
  terms[0] += terms[1];
  terms[1] = difference;
}

fn butterfly_3() {
  const SINE = 0.8660254037844386;
  let sum = terms[1] + terms[2];
  let even = terms[0] - 0.5 * sum;
  let odd = times_i(SINE * (terms[1] - terms[2]));
  terms[0] += sum;
  terms[1] = even - odd;
  terms[2] = even + odd;
}

fn butterfly_4() {
  let even_sum = terms[0] + terms[2];
  let odd_sum = terms[1] + terms[3];
  let even = terms[0] - terms[2];
  let odd = times_i(terms[1] - terms[3]);
  terms[0] = even_sum + odd_sum;
  terms[1] = even - odd;
  terms[2] = even_sum - odd_sum;
  terms[3] = even + odd;
}

fn butterfly_5() {
  // The cosine and sine of one fifth and two fifths of a turn.
  const ONE = vec2f(0.30901699437494745, 0.9510565162951535);
  const TWO = vec2f(-0.8090169943749475, 0.5877852522924731);
  let outer_sum = terms[1] + terms[4];
  let inner_sum = terms[2] + terms[3];
  let outer = times_i(terms[1] - terms[4]);
  let inner = times_i(terms[2] - terms[3]);
  let first_even = terms[0] + ONE.x * outer_sum + TWO.x * inner_sum;
  let second_even = terms[0] + TWO.x * outer_sum + ONE.x * inner_sum;
  let first_odd = ONE.y * outer + TWO.y * inner;
  let second_odd = TWO.y * outer - ONE.y * inner;
  terms[0] += outer_sum + inner_sum;
  terms[1] = first_even - first_odd;
  terms[2] = second_even - second_odd;
  terms[3] = second_even + second_odd;
  terms[4] = first_even + first_odd;
}
