//! Text for LaTeX, which pdfLaTeX can set with no package but `amssymb`.

use std::fmt::Write;

/// Each symbol, then the name of its command.
const SYMBOLS: &str = "⇓Downarrow ⊢vdash ⊣dashv ↦mapsto →rightarrow ←leftarrow ⇒Rightarrow ∅emptyset \
    ℓell ∀forall ∃exists ⊥bot ⊤top …ldots ≠neq ≤leq ≥geq ∧wedge ∨vee ¬neg •bullet ␣sqcup ∪cup ∩cap ∈in \
    ∗ast −mathord{-} ×times ÷div ·cdot ∘circ ∞infty ⟨langle ⟩rangle ′prime \
    αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu ξxi \
    πpi ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega \
    ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi ΩOmega";

/// Latin letters that the default fonts cannot build.
const UNSET_LETTERS: &str = "ÐÞðþĄąĐđĘęĦħĮįĸĿŀŉŊŋŦŧŲųſ";

/// The text as it is, in a typewriter font. A character that has no glyph shows its code.
pub(crate) fn tex(text: &str) -> String {
    let mut out = "\\texttt{".to_owned();
    let mut previous = ' ';
    for character in crate::one_line(text).chars() {
        let code = u32::from(character);
        let _ = match character {
            '\\' | '{' | '}' | '$' | '&' | '#' | '^' | '_' | '%' | '~' => {
                write!(out, "{{\\char{code}}}")
            }
            // TeX would make one space of several, and so flatten an indented tree.
            ' ' if previous == ' ' => write!(out, "~"),
            // After `!` or `?`, it would join them as an inverted mark.
            '`' => write!(out, "{{}}`"),
            ' '..='~' => write!(out, "{character}"),
            '₀'..='₉' => write!(out, "$_{}$", code - u32::from('₀')),
            _ => match SYMBOLS.split(' ').find_map(|symbol| symbol.strip_prefix(character)) {
                Some(name) => write!(out, "$\\{name}$"),
                None if ('À'..='ž').contains(&character) && !UNSET_LETTERS.contains(character) => {
                    write!(out, "{character}")
                }
                None => write!(out, "$\\langle$U+{code:04X}$\\rangle$"),
            },
        };
        previous = character;
    }
    out + "}"
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_character_can_be_set() {
        assert_eq!(super::tex("é_α₁ж"), r"\texttt{é{\char95}$\alpha$$_1$$\langle$U+0436$\rangle$}");
    }

    #[test]
    fn every_space_keeps_its_width() {
        assert_eq!(super::tex("    a b   c"), r"\texttt{~~~~a b ~~c}");
    }
}
