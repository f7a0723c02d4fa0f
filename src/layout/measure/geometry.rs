//! The size of a tree from the sizes of its parts.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Arrangement {
    /// A bar spans its premises' conclusions, as in bussproofs and ebproof.
    UnderConclusions,
    /// The same on a grid of characters.
    Grid,
    /// A bar spans its premises' whole trees and labels, as in a fraction.
    UnderTrees,
    /// Premises are indented beneath their conclusion.
    Indented,
    /// Something else places the nodes, so each need only fit by itself.
    Separate,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Geometry {
    pub arrangement: Arrangement,
    /// On each side of a judgement or, under trees, of a bar.
    pub padding: f32,
    /// Between two premises, or the indentation.
    pub separation: f32,
    pub label_gap: f32,
    pub bar_height: f32,
    /// What the medium adds to a whole piece's width.
    pub margin: f32,
    /// The most judgements that can stand on top of each other.
    pub max_depth: u32,
}

/// The sizes of one node alone.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    pub width: f32,
    pub height: f32,
    /// 0 without a label.
    pub label: f32,
    pub has_bar: bool,
}

/// A subtree's box, and where in it the conclusion starts and ends.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Shape {
    pub width: f32,
    pub height: f32,
    pub depth: u32,
    pub start: f32,
    pub end: f32,
}

/// A node's shape, with the positions of its bar and its first premise.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Placement {
    pub shape: Shape,
    pub bar: (f32, f32),
    pub premises: f32,
}

impl Arrangement {
    /// Whether trees are drawn with bars, for people and not for programs to read.
    pub fn is_drawn(self) -> bool {
        !matches!(self, Self::Indented | Self::Separate)
    }
}

impl Geometry {
    pub const fn of_columns(arrangement: Arrangement, separation: f32, label_gap: f32) -> Self {
        Self {
            arrangement,
            padding: 0.0,
            separation,
            label_gap,
            bar_height: 1.0,
            margin: 0.0,
            max_depth: u32::MAX,
        }
    }

    pub fn stack(&self, node: Extent, premises: &[Shape]) -> Placement {
        let label = if node.label > 0.0 { self.label_gap + node.label } else { 0.0 };
        let is_bare = premises.is_empty() && !node.has_bar;
        let tallest = premises.iter().map(|premise| premise.height).fold(0.0, f32::max);
        let height = tallest + node.height + if is_bare { 0.0 } else { self.bar_height };
        let depth = 1 + premises.iter().map(|premise| premise.depth).max().unwrap_or(0);
        let gaps = self.separation * premises.len().saturating_sub(1) as f32;
        let row = premises.iter().map(|premise| premise.width).sum::<f32>() + gaps;
        let block = |width| Placement {
            shape: Shape { width, height, depth, start: 0.0, end: width },
            ..Placement::default()
        };
        match self.arrangement {
            Arrangement::Separate => {
                block(premises.iter().map(|premise| premise.width).fold(node.width, f32::max))
            }
            Arrangement::Indented => {
                let indented = premises.iter().map(|premise| premise.width + self.separation);
                block(indented.fold(node.width + label, f32::max))
            }
            Arrangement::UnderTrees if is_bare => block(node.width),
            Arrangement::UnderTrees => block(row.max(node.width) + 2.0 * self.padding + label),
            Arrangement::UnderConclusions | Arrangement::Grid => {
                let own = node.width + 2.0 * self.padding;
                let left = premises.first().map_or(0.0, |first| first.start);
                let right = premises.last().map_or(0.0, |last| row - last.width + last.end);
                let centred = (left + right - own) / 2.0;
                let centred =
                    if self.arrangement == Arrangement::Grid { centred.floor() } else { centred };
                let shift = (-centred).max(0.0);
                let (start, end) = (centred + shift, centred + shift + own);
                let bar = (start.min(left + shift), end.max(right + shift));
                let width = (row + shift).max(bar.1 + label);
                Placement {
                    shape: Shape { width, height, depth, start, end },
                    bar,
                    premises: shift,
                }
            }
        }
    }
}

/// Places nodes that come conclusion first, each with its number of premises. Positions count from
/// the left edge of the whole tree.
pub(crate) fn place(geometry: &Geometry, nodes: &[(Extent, usize)]) -> Vec<Placement> {
    let mut placements = vec![Placement::default(); nodes.len()];
    let mut shapes: Vec<Shape> = Vec::new();
    for (placement, &(extent, count)) in placements.iter_mut().zip(nodes).rev() {
        let first = shapes.len() - count;
        shapes[first..].reverse();
        *placement = geometry.stack(extent, &shapes[first..]);
        shapes.truncate(first);
        shapes.push(placement.shape);
    }
    // For each node with premises still to come: how many, and where the next one goes.
    let mut open = vec![(1, 0.0)];
    for (placement, &(_, count)) in placements.iter_mut().zip(nodes) {
        let Some((remaining, left)) = open.pop() else { break };
        if remaining > 1 {
            open.push((remaining - 1, left + placement.shape.width + geometry.separation));
        }
        let Placement { shape, bar, premises } = placement;
        for position in [&mut shape.start, &mut shape.end, &mut bar.0, &mut bar.1, premises] {
            *position += left;
        }
        if count > 0 {
            open.push((count, placement.premises));
        }
    }
    placements
}
