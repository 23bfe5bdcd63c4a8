const ACCENTS: Record<string, string> = {
  '\u0300': '`',
  '\u0301': "'",
  '\u0302': '^',
  '\u0303': '~',
  '\u0308': '"',
  '\u030c': 'v',
  '\u0327': 'c',
  '\u0304': '=',
  '\u0306': 'u',
  '\u0307': '.',
  '\u030a': 'r',
  '\u030b': 'H',
  '\u0323': 'd',
};

const LETTERS: Record<string, string> = { ß: 'ss', æ: 'ae', Æ: 'AE', œ: 'oe', Œ: 'OE', ø: 'o', Ø: 'O', ł: 'l', Ł: 'L' };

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
  return text.normalize('NFC').replace(/-(?=-)|[^a-zA-Z\d ()=,+-]/gu, (character) => {
    if (character === '-') return '-{}';
    const [letter, accent, another] = [...character.normalize('NFD')];
    if (/[a-z]/i.test(letter) && accent in ACCENTS && !another) return `\\${ACCENTS[accent]}{${letter}}`;
    if (character in LETTERS) return `{\\${LETTERS[character]}}`;
    if (character in SYMBOLS) return `$\\${SYMBOLS[character]}$`;
    const code = character.codePointAt(0)!;
    return code > 32 && code < 127 ? `{\\ttfamily\\symbol{${code}}}` : `U+${code.toString(16).toUpperCase()}`;
  });
}
