//! Derivations for the LaTeX package `bussproofs`.

use crate::latex::tex;
use crate::proof::{Judgement, Proof};

const PREAMBLE: &str = r"\documentclass[varwidth=\maxdimen, border=8pt, multi=page]{standalone}
\usepackage{amssymb, bussproofs}
\begin{document}
";
const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];
/// In characters, and in rules. A much larger tree passes the largest length that TeX has.
const WIDEST: usize = 300;
const TALLEST: usize = 30;

/// The commands that set a tree, and roughly its size.
#[derive(Default)]
struct Figure {
    code: String,
    width: usize,
    height: usize,
}

impl Proof {
    /// A whole document. A part that would make a tree too large gets a name and a page of its own.
    pub fn latex(&self) -> String {
        let mut apart = Vec::new();
        let node = |judgement: &Judgement, mut premises: Vec<Figure>| {
            while let Some(part) = part_to_set_apart(&mut premises) {
                let name = format!("$\\mathcal{{D}}_{{{}}}$", apart.len() + 1);
                let figure = std::mem::replace(part, Figure::leaf(&name));
                apart.push(page(&format!("{name}:\n{}", figure.code), ""));
            }
            Figure::rule(judgement, premises)
        };
        let tree = self.fold(node, || Figure::leaf("$\\vdots$")).unwrap_or_default();
        let notes: String =
            self.notes().iter().map(|note| format!("\\par {}\n", tex(note))).collect();
        format!("{PREAMBLE}{}{}\\end{{document}}\n", page(&tree.code, &notes), apart.concat())
    }
}

fn page(tree: &str, notes: &str) -> String {
    format!("\\begin{{page}}\n{tree}\\DisplayProof\n\\medskip\n{notes}\\end{{page}}\n")
}

fn part_to_set_apart(premises: &mut [Figure]) -> Option<&mut Figure> {
    let is_too_wide = premises.iter().map(|premise| premise.width).sum::<usize>() > WIDEST;
    let is_at_fault =
        |premise: &&mut Figure| premise.height >= TALLEST || (is_too_wide && premise.height > 0);
    premises.iter_mut().filter(is_at_fault).max_by_key(|premise| premise.width)
}

impl Figure {
    fn leaf(code: &str) -> Figure {
        Figure { code: format!("\\AxiomC{{{code}}}\n"), width: 4, height: 0 }
    }

    fn rule(judgement: &Judgement, premises: Vec<Figure>) -> Figure {
        let infer =
            |count: usize, text: &str| format!("\\{}InfC{{{text}}}\n", INFERENCES[count - 1]);
        let label = judgement.label();
        let above = premises.iter().map(|premise| premise.width).sum::<usize>();
        let width = above.max(judgement.text.chars().count()) + label.len();
        let height = 1 + premises.iter().map(|premise| premise.height).max().unwrap_or(0);
        let mut premises: Vec<String> = premises.into_iter().map(|premise| premise.code).collect();
        if premises.is_empty() {
            premises.push(Figure::leaf("").code);
        }
        // The package has no rule with more than five premises, so the others go in groups.
        while premises.len() > INFERENCES.len() {
            let grouped = |group: &[String]| group.concat() + "\\noLine" + &infer(group.len(), "");
            premises = premises.chunks(INFERENCES.len()).map(grouped).collect();
        }
        let label = tex(&label);
        let conclusion = infer(premises.len(), &tex(&judgement.text));
        let code =
            format!("{}\\RightLabel{{\\scriptsize {label}}}\n{conclusion}", premises.concat());
        Figure { code, width, height }
    }
}
