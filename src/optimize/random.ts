export interface Random {
  /** Uniform in [0, 1). */
  uniform(): number;
  /** Standard normal. */
  normal(): number;
  /** An integer in [0, bound). */
  below(bound: number): number;
}

function scramble(word: number): number {
  const a = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  const b = Math.imul(a ^ (a >>> 13), 0xc2b2ae35);
  return b ^ (b >>> 16);
}

/** The stream numbered `index` of a seed, from the small fast counting generator sfc32. */
export function createRandom(seed: number, index = 0): Random {
  const state = Int32Array.of(
    scramble(seed | 0),
    scramble(index ^ 0x9e3779b9),
    scramble(Math.floor(seed / 2 ** 32)),
    1,
  );
  const word = (): number => {
    const result = (state[0] + state[1] + state[3]++) | 0;
    state[0] = state[1] ^ (state[1] >>> 9);
    state[1] = state[2] + (state[2] << 3);
    state[2] = ((state[2] << 21) | (state[2] >>> 11)) + result;
    return result >>> 0;
  };
  for (let i = 0; i < 16; i++) word();
  const uniform = (): number => word() / 2 ** 32;
  return {
    uniform,
    normal: () => Math.sqrt(-2 * Math.log(1 - uniform())) * Math.cos(2 * Math.PI * uniform()),
    below: (bound) => Math.floor(uniform() * bound),
  };
}
