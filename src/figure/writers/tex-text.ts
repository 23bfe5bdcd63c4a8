const ACCENTS: Record<string, string> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0308': '"',
  '\u030c': 'v',
  '\u0327': 'c',
};

// prettier-ignore
const SYMBOLS: Record<string, string> = {
  '★': 'star', '•': 'bullet', '…': 'ldots', '∞': 'infty', '⊥': 'bot', '⊤': 'top', '∅': 'emptyset', '×': 'times',
  '←': 'leftarrow', '→': 'rightarrow', '↑': 'uparrow', '↓': 'downarrow', '✓': 'surd',
  α: 'alpha', β: 'beta', γ: 'gamma', δ: 'delta', ε: 'varepsilon', ζ: 'zeta', η: 'eta', θ: 'theta', ι: 'iota',
  κ: 'kappa', λ: 'lambda', μ: 'mu', ν: 'nu', ξ: 'xi', π: 'pi', ρ: 'rho', σ: 'sigma', ς: 'varsigma', τ: 'tau',
  υ: 'upsilon', φ: 'varphi', χ: 'chi', ψ: 'psi', ω: 'omega', Γ: 'Gamma', Δ: 'Delta', Θ: 'Theta', Λ: 'Lambda', Ξ: 'Xi',
  Π: 'Pi', Σ: 'Sigma', Υ: 'Upsilon', Φ: 'Phi', Ψ: 'Psi', Ω: 'Omega',
};

/**
 * Any text, as TeX that only prints it and needs no package. Punctuation goes by its place in the typewriter font, so
 * neither TeX nor babel can take it for a command. A character that the basic fonts lack is given by its number.
 */
export function texText(text: string): string {
  return text.normalize('NFD').replace(/[a-zA-Z]\p{M}|[^a-zA-Z\d ()=,+-]/gu, (match) => {
    const [letter, accent] = [...match];
    if (accent !== undefined) return accent in ACCENTS ? `\\${ACCENTS[accent]}{${letter}}` : letter;
    if (letter in SYMBOLS) return `$\\${SYMBOLS[letter]}$`;
    const code = letter.codePointAt(0)!;
    return code > 32 && code < 127 ? `{\\ttfamily\\symbol{${code}}}` : `U+${code.toString(16).toUpperCase()}`;
  });
}
