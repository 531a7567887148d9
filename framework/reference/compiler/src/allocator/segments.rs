//! Stretches of the timeline, and sets of them that can be searched quickly.

use std::collections::BTreeMap;

/// A point on the [`Timeline`](super::timeline::Timeline).
pub type Point = u32;

/// The points from `start` up to, but not including, `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Segment {
    pub start: Point,
    pub end: Point,
}

impl Segment {
    /// The smallest segment that covers both.
    pub fn hull(self, other: Segment) -> Segment {
        Segment { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

/// Sorts segments, and joins those that overlap or touch.
pub fn normalise(segments: &mut Vec<Segment>) {
    segments.sort_unstable();
    segments.dedup_by(|next, kept| {
        let joins = next.start <= kept.end;
        if joins {
            *kept = kept.hull(*next);
        }
        joins
    });
}

/// Segments that do not overlap: the times at which something is taken.
#[derive(Clone, Debug, Default)]
pub struct Occupancy {
    ends_by_start: BTreeMap<Point, Point>,
}

impl Occupancy {
    /// Whether any point of `segment` is taken.
    pub fn overlaps(&self, segment: Segment) -> bool {
        let last_to_start = self.ends_by_start.range(..segment.end).next_back();
        last_to_start.is_some_and(|(_, &end)| end > segment.start)
    }

    /// Takes segments that are free.
    pub fn take(&mut self, segments: impl IntoIterator<Item = Segment>) {
        self.ends_by_start.extend(segments.into_iter().map(|segment| (segment.start, segment.end)));
    }

    /// What is taken, in order.
    pub fn segments(&self) -> impl ExactSizeIterator<Item = Segment> {
        self.ends_by_start.iter().map(|(&start, &end)| Segment { start, end })
    }
}
