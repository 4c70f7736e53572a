//! No collector. Allocating is all that costs, and the heap holds all that was ever made.

use super::{Collected, Collection, Collector, Facts, LEAST_HEADROOM, Plan};
use crate::Region;
use crate::space::{Loan, Space};
use crate::watch::Watch;

pub(super) const PLAN: Plan = Plan {
    name: "none",
    summary: "never frees anything",
    facts: Facts { frees_all_garbage: false, collects: false, ..Facts::TRACING },
    create: |sizes| Box::new(NoCollector(Space::new(sizes.limit))),
};

struct NoCollector(Space);

impl Collector for NoCollector {
    fn reserve(&mut self, words: usize) -> Option<Region> {
        self.0.extend(words, LEAST_HEADROOM)
    }

    fn give_back(&mut self, loan: Loan) {
        self.0.give_back(loan);
    }

    fn collect(&mut self, _: Collection, _: &mut impl Watch) -> Collected {
        Collected::whole(self.0.used().words())
    }

    fn words(&self) -> usize {
        self.0.used().words()
    }

    fn regions(&self) -> Vec<Region> {
        vec![self.0.used()]
    }
}
