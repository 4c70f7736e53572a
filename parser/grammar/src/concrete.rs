//! The same grammar with no transformations, so that it builds the concrete tree.

use crate::check::model::{Checked, Term};
use crate::check::node_names;
use crate::reader::syntax::File;

/// Makes each alternative build a node of its own, with a child for each element.
pub(crate) fn drop_transformations(file: &File, checked: &mut Checked) {
    checked.node_names = node_names(&file.productions);
    checked.targets_core = false;
    checked.productions.iter_mut().for_each(|production| production.result_count = 1);
    let alternatives =
        checked.productions.iter_mut().flat_map(|production| &mut production.alternatives);
    for (alternative, kind) in alternatives.zip(0..) {
        let children = alternative.elements.iter().enumerate().map(|(element, (_, count))| {
            let child = Term::Result { element, index: 0 };
            if count.repeated { Term::List(vec![child]) } else { child }
        });
        let covers = 0..alternative.elements.len();
        alternative.terms = vec![Term::New { kind, covers, arguments: children.collect() }];
    }
}
