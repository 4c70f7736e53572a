//! Character classes: a DFA needs one column for each, not one for each character.

use rustc_hash::FxHashMap;

use super::{CharSet, MAX_STEPS};
use crate::{Budget, TooLarge};

/// A partition of all characters into classes, numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    /// The first code of each run of characters, in order from 0, with the class of the run.
    runs: Vec<(u32, u32)>,
    class_count: usize,
}

impl Alphabet {
    /// The fewest classes of which each of `sets` is a union, and the classes of each set.
    pub(super) fn separating(sets: &[CharSet]) -> Result<(Self, Vec<Vec<u32>>), TooLarge> {
        let edges = sets.iter().flat_map(CharSet::ranges).flat_map(|&(low, high)| [low, high + 1]);
        let mut starts: Vec<u32> = edges.chain([0]).collect();
        starts.sort_unstable();
        starts.dedup();

        let mut steps = Budget::new("the alphabet of the DFA", MAX_STEPS, "steps");
        let mut sets_of_run = vec![Vec::new(); starts.len()];
        let run_at = |code| starts.partition_point(|&start| start < code);
        for (index, set) in sets.iter().enumerate() {
            for &(low, high) in set.ranges() {
                let covered = &mut sets_of_run[run_at(low)..run_at(high + 1)];
                steps.spend(covered.len())?;
                for sets in covered.iter_mut() {
                    sets.push(index as u32);
                }
            }
        }

        // Runs that belong to the same sets are one class.
        let mut classes = FxHashMap::default();
        let mut classes_of_set = vec![Vec::new(); sets.len()];
        let mut runs = Vec::new();
        for (&start, owners) in starts.iter().zip(&sets_of_run) {
            let fresh = classes.len() as u32;
            let class = *classes.entry(owners).or_insert_with(|| {
                for &set in owners {
                    classes_of_set[set as usize].push(fresh);
                }
                fresh
            });
            runs.push((start, class));
        }
        Ok((Self { runs, class_count: classes.len() }, classes_of_set))
    }

    /// The number of classes.
    pub fn class_count(&self) -> usize {
        self.class_count
    }

    /// The class that holds a character.
    pub fn class_of(&self, character: char) -> u32 {
        self.runs[self.runs.partition_point(|&(start, _)| start <= character.into()) - 1].1
    }

    /// The characters of a class.
    pub fn members(&self, class: u32) -> CharSet {
        let ends = self.runs.iter().skip(1).map(|&(start, _)| start - 1).chain([u32::MAX]);
        let runs = self.runs.iter().zip(ends).filter(|((_, other), _)| *other == class);
        CharSet::from_ranges(runs.map(|(&(start, _), end)| (start, end)))
    }

    pub(crate) fn runs(&self) -> &[(u32, u32)] {
        &self.runs
    }
}
