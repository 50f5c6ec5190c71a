//! Places boxes in layers from top to bottom, after Sugiyama.
//!
//! Each link runs from a box to a later one. Boxes take the even layers. A link has a waypoint on
//! every layer that it crosses, which keeps it clear of boxes and makes room for its label.

const BOX_GAP: f64 = 24.0;
const WAYPOINT_GAP: f64 = 14.0;
const LAYER_GAP: f64 = 22.0;
/// How far a link stays from the corners of its box.
const CORNER: f64 = 8.0;
const SWEEPS: usize = 40;

/// A box or a waypoint. It reaches `left` and `right` from its `x`, and `y` is its middle.
#[derive(Clone, Copy, Default)]
pub struct Spot {
    pub left: f64,
    pub right: f64,
    pub height: f64,
    pub x: f64,
    pub y: f64,
}

pub type Point = (f64, f64);

pub struct Link {
    pub upper: usize,
    pub lower: usize,
    /// The room for its label.
    pub label: Spot,
}

pub struct Layout {
    /// The boxes, then the waypoints.
    pub spots: Vec<Spot>,
    /// For each link its spots, from top to bottom. The second has the label.
    pub routes: Vec<Vec<usize>>,
    boxes: usize,
    layers: Vec<Vec<usize>>,
    /// For each spot, its neighbours above and below.
    neighbours: Vec<[Vec<usize>; 2]>,
}

impl Layout {
    pub fn new(boxes: Vec<Spot>, links: &[Link]) -> Self {
        let ranks = ranks(boxes.len(), links);
        let mut layers = vec![Vec::new(); 2 * ranks.iter().max().unwrap_or(&0) + 1];
        ranks.iter().enumerate().for_each(|(spot, rank)| layers[2 * rank].push(spot));
        let neighbours = vec![Default::default(); boxes.len()];
        let mut layout =
            Self { boxes: boxes.len(), spots: boxes, routes: vec![], layers, neighbours };
        links
            .iter()
            .for_each(|link| layout.route(link, 2 * ranks[link.upper], 2 * ranks[link.lower]));
        layout.place_across();
        layout.place_down();
        layout
    }

    fn route(&mut self, link: &Link, top: usize, bottom: usize) {
        let mut route = vec![link.upper];
        for layer in top + 1..bottom {
            route.push(self.spots.len());
            self.layers[layer].push(self.spots.len());
            self.spots.push(if layer == top + 1 { link.label } else { Spot::default() });
            self.neighbours.push(Default::default());
        }
        route.push(link.lower);
        for pair in route.windows(2) {
            self.neighbours[pair[1]][0].push(pair[0]);
            self.neighbours[pair[0]][1].push(pair[1]);
        }
        self.routes.push(route);
    }

    /// Sweeps down and up, and draws each spot towards its neighbours. The early sweeps look only
    /// back and may reorder a layer, which undoes crossings. The later ones straighten the links.
    fn place_across(&mut self) {
        let is_alone = |&mut spot: &mut usize| self.neighbours[spot][1].is_empty();
        let alone: Vec<_> = self.layers[0].extract_if(.., is_alone).collect();
        for sweep in 0..SWEEPS {
            let (back, reorders) = (sweep % 2, sweep <= SWEEPS / 4);
            for step in 0..self.layers.len() {
                let layer = if back == 0 { step } else { self.layers.len() - 1 - step };
                let sides = if reorders { back..back + 1 } else { 0..2 };
                let wish = |&spot: &usize| {
                    let near = self.neighbours[spot][sides.clone()].concat();
                    let sum: f64 = near.iter().map(|&other| self.spots[other].x).sum();
                    (
                        spot,
                        if near.is_empty() { self.spots[spot].x } else { sum / near.len() as f64 },
                    )
                };
                let mut wishes: Vec<_> = self.layers[layer].iter().map(wish).collect();
                if reorders {
                    wishes.sort_by(|left, right| left.1.total_cmp(&right.1));
                    self.layers[layer] = wishes.iter().map(|wish| wish.0).collect();
                }
                self.settle(&wishes);
            }
        }
        for spot in alone {
            let end =
                self.layers[0].last().map_or(0.0, |&it| self.spots[it].x + self.spots[it].right);
            self.spots[spot].x = end + BOX_GAP + self.spots[spot].left;
            self.layers[0].push(spot);
        }
        let leftmost = self.spots.iter().map(|spot| spot.x - spot.left).fold(f64::MAX, f64::min);
        self.spots.iter_mut().for_each(|spot| spot.x -= leftmost);
    }

    /// Puts the spots of a layer as near to their wishes as their order allows: those that would
    /// overlap form a block, which moves as one to the mean of its wishes.
    fn settle(&mut self, wishes: &[(usize, f64)]) {
        let mut offsets = vec![0.0; wishes.len()];
        for (at, pair) in wishes.windows(2).enumerate() {
            let (left, right) = (pair[0].0, pair[1].0);
            let gap = if left.min(right) < self.boxes { BOX_GAP } else { WAYPOINT_GAP };
            offsets[at + 1] = offsets[at] + self.spots[left].right + gap + self.spots[right].left;
        }
        let mean = |(sum, count): (f64, usize)| sum / count as f64;
        let mut blocks: Vec<(f64, usize)> = Vec::new();
        for (wish, offset) in wishes.iter().zip(&offsets) {
            let mut block = (wish.1 - offset, 1);
            while let Some(before) = blocks.pop_if(|before| mean(*before) > mean(block)) {
                block = (block.0 + before.0, block.1 + before.1);
            }
            blocks.push(block);
        }
        let starts = blocks.into_iter().flat_map(|block| std::iter::repeat_n(mean(block), block.1));
        for ((wish, offset), start) in wishes.iter().zip(offsets).zip(starts) {
            self.spots[wish.0].x = start + offset;
        }
    }

    /// A waypoint is as high as its layer. Layers whose links run far sideways get more room.
    fn place_down(&mut self) {
        let mut top = 0.0;
        for layer in &self.layers {
            let height = layer.iter().map(|&spot| self.spots[spot].height).fold(0.0, f64::max);
            let mut sideways: f64 = 0.0;
            for &spot in layer {
                let runs = self.neighbours[spot][1]
                    .iter()
                    .map(|&to| self.spots[to].x - self.spots[spot].x);
                sideways = runs.map(f64::abs).fold(sideways, f64::max);
                self.spots[spot].y = top + height / 2.0;
                if spot >= self.boxes {
                    self.spots[spot].height = height;
                }
            }
            top += height + LAYER_GAP + (sideways / 8.0).min(3.0 * LAYER_GAP);
        }
    }

    /// The points that a link passes, from top to bottom. It passes a box upright if it would
    /// otherwise cut a corner.
    pub fn points(&self, link: usize) -> Vec<Point> {
        let mut points = vec![self.port(link, true)];
        let route = &self.routes[link];
        let is_straight = route.len() == 3 && self.spots[route[1]].left == 0.0;
        for three in route.windows(3).filter(|_| !is_straight) {
            let [above, here, below] = [0, 1, 2].map(|at| self.spots[three[at]]);
            let slope = |other: Spot| (other.x - here.x) / (other.y - here.y);
            let sway = slope(above).abs().max(slope(below).abs()) * here.height / 2.0 + 4.0;
            let is_cut = |it: &Spot| {
                it.y == here.y && (it.x - it.left - sway..it.x + it.right + sway).contains(&here.x)
            };
            let sides: &[f64] =
                if self.spots[..self.boxes].iter().any(is_cut) { &[-0.5, 0.5] } else { &[0.0] };
            points.extend(sides.iter().map(|side| (here.x, here.y + side * here.height)));
        }
        points.push(self.port(link, false));
        points
    }

    /// Where a link meets its upper or its lower box. The links at one side are spread over it.
    fn port(&self, link: usize, is_upper: bool) -> Point {
        let end = |route: &Vec<usize>| {
            let (end, next) = if is_upper { (0, 1) } else { (route.len() - 1, route.len() - 2) };
            (route[end], self.spots[route[next]].x)
        };
        let (at, towards) = end(&self.routes[link]);
        let fellows = self.routes.iter().map(end).filter(|other| other.0 == at);
        let (count, before) =
            (fellows.clone().count() as f64, fellows.filter(|it| it.1 < towards).count() as f64);
        let spot = self.spots[at];
        let step = 2.0 * (spot.left - CORNER) / (count - 0.5);
        let side = if is_upper { spot.height } else { -spot.height };
        (spot.x + step * (before - (count - 1.0) / 2.0), spot.y + side / 2.0)
    }
}

/// Each box lies below all that link down to it. One that nothing links to hugs its successors.
fn ranks(boxes: usize, links: &[Link]) -> Vec<usize> {
    let mut ranks = vec![0; boxes];
    for at in 0..boxes {
        let above = links.iter().filter(|link| link.lower == at).map(|link| ranks[link.upper] + 1);
        ranks[at] = above.max().unwrap_or(0);
    }
    for at in 0..boxes {
        let below = links.iter().filter(|link| link.upper == at).map(|link| ranks[link.lower] - 1);
        if ranks[at] == 0 {
            ranks[at] = below.min().unwrap_or(0);
        }
    }
    ranks
}
