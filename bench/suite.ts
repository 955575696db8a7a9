/** A suite's parts by name. Each prints its own tables, and can run alone. */
export type Suite = Readonly<Record<string, () => Promise<void>>>
