//! Sets of characters.

/// A set of Unicode scalar values, as sorted inclusive ranges that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharSet {
    ranges: Vec<(u32, u32)>,
}

const SCALAR_VALUES: [(u32, u32); 2] = [(0, 0xD7FF), (0xE000, char::MAX as u32)];

impl CharSet {
    /// The set of one character.
    pub fn single(character: char) -> Self {
        Self::range(character.into(), character.into())
    }

    /// The characters whose codes are from `first` to `last`. Codes of no character are left out.
    pub fn range(first: u32, last: u32) -> Self {
        Self::from_ranges([(first, last)])
    }

    /// The union of inclusive ranges of codes, in any order.
    pub fn from_ranges(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let clip = |(first, last): (u32, u32)| {
            SCALAR_VALUES.map(|(low, high)| (first.max(low), last.min(high)))
        };
        let mut ranges: Vec<_> =
            ranges.into_iter().flat_map(clip).filter(|(first, last)| first <= last).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let joins = next.0 <= kept.1 + 1;
            if joins {
                kept.1 = kept.1.max(next.1);
            }
            joins
        });
        Self { ranges }
    }

    /// The characters that have a property, such as `char::is_alphabetic`.
    pub fn matching(property: impl Fn(char) -> bool) -> Self {
        let members = ('\0'..=char::MAX).filter(|&character| property(character));
        Self::from_ranges(members.map(|character| (character.into(), character.into())))
    }

    /// The characters of either set.
    #[must_use]
    pub fn union(&self, other: &Self) -> Self {
        Self::from_ranges(self.ranges.iter().chain(&other.ranges).copied())
    }

    /// All the other characters.
    #[must_use]
    pub fn complement(&self) -> Self {
        let mut gaps = Vec::new();
        let mut next = 0;
        for &(first, last) in &self.ranges {
            if first > next {
                gaps.push((next, first - 1));
            }
            next = last + 1;
        }
        gaps.push((next, char::MAX.into()));
        Self::from_ranges(gaps)
    }

    /// The characters that are not in `other`.
    #[must_use]
    pub fn difference(&self, other: &Self) -> Self {
        self.complement().union(other).complement()
    }

    /// Whether a character is a member.
    pub fn contains(&self, character: char) -> bool {
        let code = u32::from(character);
        let index = self.ranges.partition_point(|&(_, last)| last < code);
        self.ranges.get(index).is_some_and(|&(first, _)| first <= code)
    }

    /// The first and last code of each range, in order.
    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.ranges
    }

    /// The member of a set that has exactly one.
    pub fn only(&self) -> Option<char> {
        match self.ranges[..] {
            [(first, last)] if first == last => char::from_u32(first),
            _ => None,
        }
    }
}

/// Shows `a` or `[0-9a-f]`, with code points for what is not visible ASCII.
impl std::fmt::Display for CharSet {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let show = |code: u32| match char::from_u32(code) {
            Some(character) if character.is_ascii_graphic() => character.to_string(),
            _ => format!("\\u{{{code:x}}}"),
        };
        if let Some(character) = self.only() {
            return f.write_str(&show(character.into()));
        }
        f.write_str("[")?;
        for &(first, last) in &self.ranges {
            f.write_str(&show(first))?;
            if last > first {
                write!(f, "-{}", show(last))?;
            }
        }
        f.write_str("]")
    }
}
