//! Names for the listing.

use rustc_hash::FxHashMap;

/// Tells things of one name apart, as `f`, `f#2`, `f#3`.
#[derive(Default)]
pub(crate) struct UniqueNames(FxHashMap<String, u32>);

impl UniqueNames {
    pub(crate) fn make(&mut self, name: &str) -> String {
        let mut count = self.0.get(name).copied().unwrap_or(1);
        let mut unique = name.to_owned();
        // A name may come with a number already, as that of an overloaded method does.
        while self.0.contains_key(&unique) {
            count += 1;
            unique = format!("{name}#{count}");
        }
        self.0.insert(unique.clone(), 1);
        self.0.insert(name.to_owned(), count);
        unique
    }
}

#[test]
fn a_name_that_has_a_number_already_stays_apart() {
    let mut names = UniqueNames::default();
    let made = ["f#2", "f", "f", "f#3", "f"].map(|name| names.make(name));
    assert_eq!(made, ["f#2", "f", "f#3", "f#3#2", "f#4"]);
}
