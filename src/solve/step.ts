// Notation: L u = ∇(A u), with forward differences that are zero at the last index, and Lᵀ v = −Aᵀ div v.
// Π_C projects each pixel onto the simplex, and Π_D onto the feasible dual variables of radius λ·g.
// For the envelope A = I, and Π_D is Dykstra's method: see model/envelope.ts.

interface StepSizes {
  /** τ. */
  readonly primalStep: number
  /** σ. */
  readonly dualStep: number
  /**
   * For the envelope: how many sweeps Π_D takes from the flows that the last one left. Or `cold`, as printed:
   * from no flows until nothing moves.
   */
  readonly sweeps: number | 'cold'
}

/**
 * One iteration of the fast primal-dual method has two halves:
 *
 *     primal:  ũ = Π_C(u − τ (s + Lᵀ v));   ū = 2ũ − u;   u += ρ (ũ − u)
 *     dual:    ṽ = Π_D(v + σ L ū);                        v += ρ (ṽ − v)
 *
 * The last iteration of every `advance` takes ρ = 1, which leaves u and v feasible. `begin` sets ū = u.
 */
export interface FpdStep extends StepSizes {
  readonly method: 'fpd'
  /** ρ. */
  readonly overRelaxation: number
  /** The paper takes the dual half first, with ρ = 1. Otherwise the primal half is first. */
  readonly dualFirst: boolean
}

/**
 * Douglas-Rachford, on the state ū and q (the paper's w̄ times σ):
 *
 *     u = Π_C(ū − τ s);   v = Π_D(q)
 *     u′ = (I + τσ LᵀL)⁻¹ (2u − ū + τ Lᵀ(q − 2v))
 *     ū += ρ (u′ − u);    q += ρ (σ L u′ + v − q)
 *
 * `begin` sets ū = u − τ Lᵀ v and q = v + σ L u, and must be called again when τ or σ changes.
 */
export interface DrStep extends StepSizes {
  readonly method: 'dr'
  /** ρ, in every iteration. */
  readonly overRelaxation: number
}

/**
 * Nesterov's smoothing method, with σ = 1/μ and τ = μ/‖L‖². `begin` sets x = u and k = 0.
 *
 *     V = Π_D(σ L x);                v += 2/(k+2) · (V − v)
 *     u = Π_C(x − τ (s + Lᵀ V));     z = Π_C(−T (s + Lᵀ v)),   T = min(τ (k+1)(k+2)/4, LARGEST_STEP)
 *     x = u + 2/(k+3) · (z − u);     k += 1
 *
 * The paper's sum of gradients is (k+1)(k+2)/4 · (s + Lᵀ v), and its centre e/l is a shift that Π_C ignores.
 */
export interface NesterovStep extends StepSizes {
  readonly method: 'nesterov'
}

/** What one iteration is. */
export type Step = FpdStep | DrStep | NesterovStep

/** Keeps a step times FORBIDDEN_COST finite in float32. */
export const LARGEST_STEP = 1e8
