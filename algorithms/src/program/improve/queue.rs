//! A priority queue for keys that change far more often than the smallest is asked for.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use crate::runtime::flat::Table;
use crate::runtime::gather::Vertex;

const ABSENT: u64 = u64::MAX;

/// Holds a lower bound on each vertex's key. A key that rises costs nothing until its vertex
/// reaches the front, and neither does one that falls back to where it was.
pub(super) struct LazyQueue {
    /// An entry whose key is not its vertex's bound has been superseded.
    heap: BinaryHeap<Reverse<(u64, Vertex)>>,
    bounds: Table<Vertex, u64>,
}

impl LazyQueue {
    pub fn new(vertices: usize) -> Self {
        Self { heap: BinaryHeap::new(), bounds: vec![ABSENT; vertices].into() }
    }

    /// Notes that `vertex` is in the queue, with a `key` that may have fallen.
    #[inline]
    pub fn offer(&mut self, vertex: Vertex, key: u64) {
        if key < self.bounds[vertex] {
            self.lower(vertex, key);
        }
    }

    fn lower(&mut self, vertex: Vertex, key: u64) {
        self.bounds[vertex] = key;
        if self.heap.len() > self.bounds.values().len() * 3 / 2 {
            self.heap.retain(|&Reverse((key, vertex))| key == self.bounds[vertex]);
        }
        self.heap.push(Reverse((key, vertex)));
    }

    /// The vertex of the smallest `key`. One that has none leaves, until it is offered again.
    #[inline]
    pub fn first(&mut self, key: impl Fn(Vertex) -> Option<u64>) -> Option<Vertex> {
        loop {
            let mut front = self.heap.peek_mut()?;
            let Reverse((bound, vertex)) = *front;
            if bound != self.bounds[vertex] {
                PeekMut::pop(front);
                continue;
            }
            match key(vertex) {
                Some(key) if key <= bound => return Some(vertex),
                Some(key) => (*front, self.bounds[vertex]) = (Reverse((key, vertex)), key),
                None => {
                    self.bounds[vertex] = ABSENT;
                    PeekMut::pop(front);
                }
            }
        }
    }
}
