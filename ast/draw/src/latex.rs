//! Text for LaTeX.

use std::fmt::Write;

/// The text as it is, in a typewriter font.
pub(crate) fn tex(text: &str) -> String {
    const SYMBOLS: [(char, &str); 26] = [
        ('⇓', "Downarrow"),
        ('⊢', "vdash"),
        ('↦', "mapsto"),
        ('∅', "emptyset"),
        ('η', "eta"),
        ('μ', "mu"),
        ('ℓ', "ell"),
        ('λ', "lambda"),
        ('∀', "forall"),
        ('⊥', "bot"),
        ('…', "ldots"),
        ('≠', "neq"),
        ('≤', "leq"),
        ('≥', "geq"),
        ('∧', "wedge"),
        ('∨', "vee"),
        ('¬', "neg"),
        ('ε', "varepsilon"),
        ('•', "bullet"),
        ('→', "rightarrow"),
        ('⇒', "Rightarrow"),
        ('⊣', "dashv"),
        ('␣', "sqcup"),
        ('∪', "cup"),
        ('∗', "ast"),
        ('−', "mathord{-}"),
    ];
    let mut out = "\\texttt{".to_owned();
    for character in crate::one_line(text).chars() {
        let _ = match SYMBOLS.iter().find(|it| it.0 == character) {
            Some((_, name)) => write!(out, "$\\{name}$"),
            None if "\\{}$&#^_%~".contains(character) => {
                write!(out, "{{\\char{}}}", u32::from(character))
            }
            None => write!(out, "{character}"),
        };
    }
    out + "}"
}
