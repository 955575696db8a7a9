/** A share as a percentage of two digits, never below the truth, since it is shown as a bound. */
export function percentRoundedUp(share: number): string {
  const [mantissa, exponent] = share.toExponential(1).split('e').map(Number)
  const tenths = Math.round(mantissa * 10)
  const upward = Number(`${tenths}e${exponent - 1}`) < share ? tenths + 1 : tenths
  return `${Number(`${upward}e${exponent + 1}`).toLocaleString('en', { maximumSignificantDigits: 2 })}%`
}

export function boundSentence(labelGap: number): string {
  if (!Number.isFinite(labelGap)) return 'No bound on this result yet'
  return labelGap <= 0
    ? 'The best possible, to rounding'
    : `Within ${percentRoundedUp(labelGap)} of the best possible`
}

export function formatGap(gap: number | undefined): string {
  if (gap === undefined || !Number.isFinite(gap)) return '–'
  return gap === 0 ? '0' : gap.toExponential(1)
}

export function formatEnergy(energy: number | undefined): string {
  return energy?.toLocaleString('en', { maximumSignificantDigits: 6 }) ?? '–'
}

export function formatTick(value: number): string {
  return value.toLocaleString('en', { notation: 'compact', maximumSignificantDigits: 5 })
}
