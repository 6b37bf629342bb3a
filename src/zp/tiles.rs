//! The values of many polynomials on one block of points, stored tile by tile so that sums of products read them in order.

use super::{Lanes, TILE, Tile};
use crate::control::Charge;

pub(crate) struct Tiles {
    /// The tiles from one of a list to its next.
    pub(super) stride: usize,
    pub(super) tiles: Vec<Tile>,
    _charge: Charge,
}

impl Tiles {
    pub fn new(lists: usize, points: usize) -> Self {
        // An odd length keeps the tiles of one list in different cache sets.
        let stride = lists | 1;
        Self {
            stride,
            _charge: Charge::of::<Lanes>(stride * points),
            tiles: vec![[Lanes::ZERO; TILE]; stride * points / TILE],
        }
    }

    /// Sets the first values of a list, in whole tiles.
    pub fn store(&mut self, list: usize, values: &[Lanes]) {
        let tiles = self.tiles[list..].iter_mut().step_by(self.stride);
        tiles.zip(values.as_chunks().0).for_each(|(tile, values)| *tile = *values);
    }

    pub fn list(&self, list: usize) -> impl Iterator<Item = Lanes> {
        self.tiles[list..].iter().step_by(self.stride).flatten().copied()
    }

    /// One tile of each list.
    pub fn at(&mut self, tile: usize) -> &mut [Tile] {
        &mut self.tiles[tile * self.stride..][..self.stride]
    }
}
